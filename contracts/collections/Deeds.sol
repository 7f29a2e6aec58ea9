// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC721, ERC721Enumerable} from "@openzeppelin/contracts/token/ERC721/extensions/ERC721Enumerable.sol";

/// OpenZeppelin's enumerable ERC-721, for the demo and tests: anyone can mint.
contract Deeds is ERC721Enumerable {
    string private _base;

    constructor(string memory name_, string memory symbol_, string memory base) ERC721(name_, symbol_) {
        _base = base;
    }

    function mint(address to, uint256 id) external {
        _mint(to, id);
    }

    function burn(uint256 id) external {
        _update(address(0), id, msg.sender);
    }

    function _baseURI() internal view override returns (string memory) {
        return _base;
    }
}
