// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// The item half of ELIP002. The standard names no events, so these are ours, and need no call to index.
interface IELIP002 {
    event Enchanted(
        address indexed user,
        uint256 indexed itemId,
        uint256 indexed formulaIndex,
        uint256 depth,
        address[] nfts,
        uint256[] ids,
        address[] fts,
        uint256[] amounts
    );
    /// One per item burned, outermost first. `rootId` is the item that `disenchant` was called with.
    event Disenchanted(address indexed user, uint256 indexed itemId, uint256 indexed rootId);

    /// Locks the caller's materials, given in the formula's order, and mints an item.
    function enchant(uint256 index, uint256[] calldata ids, uint256[] calldata values) external returns (uint256);

    /// Burns an item and returns its materials, taking nested items apart down to `depth` levels.
    function disenchant(uint256 id, uint256 depth) external;
}

/// ELIP002 does not say how an NFT tells its class and grade. A formula that asks for either calls this.
interface IGraded {
    function classAndGrade(uint256 id) external view returns (uint256 itemClass, uint256 itemGrade);
}
