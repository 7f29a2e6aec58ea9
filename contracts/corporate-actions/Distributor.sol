// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";

/// Pays dividends. An ERC-3643 token keeps no past balances, so the owner works out each holder's part
/// off chain, at the record block, and allocates it here. Unaudited.
contract Distributor is Ownable(msg.sender) {
    using SafeERC20 for IERC20;

    struct Distribution {
        address token;
        uint256 recordBlock;
        IERC20 paymentToken;
        uint256 amount;
        uint256 payableAt;
        uint256 allocated;
        uint256 claimed;
    }

    /// Ids run from 1 to this.
    uint256 public distributionCount;
    mapping(uint256 id => mapping(address holder => uint256)) public allocationOf;
    mapping(uint256 id => mapping(address holder => bool)) public hasClaimed;

    mapping(uint256 id => Distribution) private _distributions;

    event DistributionAnnounced(
        uint256 indexed id,
        address indexed token,
        uint256 recordBlock,
        address paymentToken,
        uint256 amount,
        uint256 payableAt
    );
    /// Replaces any earlier allocation to that holder.
    event DividendAllocated(uint256 indexed id, address indexed holder, uint256 amount);
    event DividendClaimed(uint256 indexed id, address indexed holder, uint256 amount);

    error InexactTransfer();
    error LengthMismatch();
    error AlreadyClaimed(address holder);
    error OverAllocated();
    error NotYetPayable();
    error NothingToClaim();

    /// Takes the whole amount from the owner. The record block may be past or future.
    function announce(address token, uint256 recordBlock, IERC20 paymentToken, uint256 amount, uint256 payableAt)
        external
        onlyOwner
        returns (uint256 id)
    {
        id = ++distributionCount;
        _distributions[id] = Distribution(token, recordBlock, paymentToken, amount, payableAt, 0, 0);
        emit DistributionAnnounced(id, token, recordBlock, address(paymentToken), amount, payableAt);

        uint256 held = paymentToken.balanceOf(address(this));
        paymentToken.safeTransferFrom(msg.sender, address(this), amount);
        if (paymentToken.balanceOf(address(this)) != held + amount) revert InexactTransfer();
    }

    function allocate(uint256 id, address[] calldata holders, uint256[] calldata amounts) external onlyOwner {
        if (holders.length != amounts.length) revert LengthMismatch();
        Distribution storage distribution = _distributions[id];
        for (uint256 i; i < holders.length; ++i) {
            if (hasClaimed[id][holders[i]]) revert AlreadyClaimed(holders[i]);
            distribution.allocated = distribution.allocated - allocationOf[id][holders[i]] + amounts[i];
            allocationOf[id][holders[i]] = amounts[i];
            emit DividendAllocated(id, holders[i], amounts[i]);
        }
        if (distribution.allocated > distribution.amount) revert OverAllocated();
    }

    function claim(uint256 id) external {
        Distribution storage distribution = _distributions[id];
        uint256 amount = allocationOf[id][msg.sender];
        if (amount == 0) revert NothingToClaim();
        if (hasClaimed[id][msg.sender]) revert AlreadyClaimed(msg.sender);
        if (block.timestamp < distribution.payableAt) revert NotYetPayable();

        hasClaimed[id][msg.sender] = true;
        distribution.claimed += amount;
        emit DividendClaimed(id, msg.sender, amount);
        distribution.paymentToken.safeTransfer(msg.sender, amount);
    }

    function getDistribution(uint256 id) external view returns (Distribution memory) {
        return _distributions[id];
    }
}
