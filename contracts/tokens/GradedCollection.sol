// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {IGraded} from "../furnace/IELIP002.sol";

/// Furnace materials for the demo and tests: anyone can mint them.
contract GradedCollection is IGraded, ERC721 {
    struct Quality {
        uint256 itemClass;
        uint256 itemGrade;
    }

    mapping(uint256 id => Quality) public classAndGrade;

    constructor(string memory name_, string memory symbol_) ERC721(name_, symbol_) {}

    function mint(address to, uint256 id, uint256 itemClass, uint256 itemGrade) external {
        classAndGrade[id] = Quality(itemClass, itemGrade);
        _mint(to, id);
    }
}
