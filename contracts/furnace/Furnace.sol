// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {ERC721, IERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";
import {Formula} from "./Formula.sol";
import {IELIP002, IGraded} from "./IELIP002.sol";

/// ELIP002: an ERC-721 whose items are made of, and hold, other NFTs and ERC-20 amounts. Unaudited.
contract Furnace is IELIP002, IGraded, Formula, ERC721, ReentrancyGuard {
    using SafeERC20 for IERC20;

    struct Item {
        uint256 formulaIndex;
        /// One more than the deepest item among its materials.
        uint256 depth;
        uint256[] ids;
        uint256[] amounts;
    }

    /// Ids run from 1 to this, burned items included.
    uint256 public itemCount;

    mapping(uint256 id => Item) private _items;

    error WrongMaterial(address nft, uint256 id);
    error AmountOutOfBounds(address token, uint256 amount);
    error InexactTransfer(address token);
    error NotItemOwner(address caller);
    error CannotDisenchant(uint256 id);
    error InvalidDepth(uint256 depth, uint256 itemDepth);

    constructor(string memory name_, string memory symbol_) ERC721(name_, symbol_) Ownable(msg.sender) {}

    function enchant(uint256 index, uint256[] calldata ids, uint256[] calldata values)
        external
        nonReentrant
        returns (uint256 id)
    {
        FormulaEntry storage formula = _enabledFormula(index);
        if (ids.length != formula.nfts.length || values.length != formula.fts.length) revert LengthMismatch();

        Item memory item = Item(index, 0, ids, values);
        item.depth = _lockNfts(formula, item.ids) + 1;
        _lockAmounts(formula, item.amounts);

        id = ++itemCount;
        ++formula.total;
        _items[id] = item;
        _mint(msg.sender, id);
        emit Enchanted(msg.sender, id, index, item.depth, formula.nfts, item.ids, formula.fts, item.amounts);
    }

    function disenchant(uint256 id, uint256 depth) external nonReentrant {
        if (ownerOf(id) != msg.sender) revert NotItemOwner(msg.sender);
        if (!_formulaOf(id).canDisenchant) revert CannotDisenchant(id);
        if (depth == 0 || depth > _items[id].depth) revert InvalidDepth(depth, _items[id].depth);
        _takeApart(id, depth, id);
    }

    function getItem(uint256 id) external view returns (Item memory) {
        _requireOwned(id);
        return _items[id];
    }

    function classAndGrade(uint256 id) external view returns (uint256 itemClass, uint256 itemGrade) {
        _requireOwned(id);
        FormulaEntry storage formula = _formulaOf(id);
        return (formula.itemClass, formula.itemGrade);
    }

    function _lockNfts(FormulaEntry storage formula, uint256[] memory ids) private returns (uint256 deepest) {
        for (uint256 i; i < ids.length; ++i) {
            address nft = formula.nfts[i];
            if (!_matches(nft, ids[i], formula.classes[i], formula.grades[i])) revert WrongMaterial(nft, ids[i]);
            if (nft == address(this)) {
                _transfer(msg.sender, address(this), ids[i]);
                deepest = Math.max(deepest, _items[ids[i]].depth);
            } else {
                IERC721(nft).transferFrom(msg.sender, address(this), ids[i]);
            }
        }
    }

    function _lockAmounts(FormulaEntry storage formula, uint256[] memory amounts) private {
        for (uint256 i; i < amounts.length; ++i) {
            IERC20 token = IERC20(formula.fts[i]);
            uint256 amount = amounts[i];
            if (amount < formula.mins[i] || amount > formula.maxs[i]) revert AmountOutOfBounds(address(token), amount);
            if (amount == 0) continue;

            // A token that keeps a fee would leave this item to be repaid out of the others' materials.
            uint256 held = token.balanceOf(address(this));
            token.safeTransferFrom(msg.sender, address(this), amount);
            if (token.balanceOf(address(this)) != held + amount) revert InexactTransfer(address(token));
        }
    }

    /// A nested item comes back whole when the depth is used up or its own formula forbids disenchanting.
    function _takeApart(uint256 id, uint256 depth, uint256 rootId) private {
        FormulaEntry storage formula = _formulaOf(id);
        Item memory item = _items[id];
        delete _items[id];
        _burn(id);
        emit Disenchanted(msg.sender, id, rootId);

        for (uint256 i; i < item.ids.length; ++i) {
            uint256 part = item.ids[i];
            if (formula.nfts[i] == address(this) && depth > 1 && _formulaOf(part).canDisenchant) {
                _takeApart(part, depth - 1, rootId);
            } else {
                IERC721(formula.nfts[i]).transferFrom(address(this), msg.sender, part);
            }
        }
        for (uint256 i; i < item.amounts.length; ++i) {
            if (item.amounts[i] != 0) IERC20(formula.fts[i]).safeTransfer(msg.sender, item.amounts[i]);
        }
    }

    function _matches(address nft, uint256 id, uint256 wantedClass, uint256 wantedGrade) private view returns (bool) {
        if (wantedClass == 0 && wantedGrade == 0) return true;
        (uint256 itemClass, uint256 itemGrade) = IGraded(nft).classAndGrade(id);
        return (wantedClass == 0 || wantedClass == itemClass) && (wantedGrade == 0 || wantedGrade == itemGrade);
    }

    function _formulaOf(uint256 id) private view returns (FormulaEntry storage) {
        return _formula(_items[id].formulaIndex);
    }
}
