// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC1155, ERC1155URIStorage} from "@openzeppelin/contracts/token/ERC1155/extensions/ERC1155URIStorage.sol";

/// OpenZeppelin's ERC-1155, for the demo and tests: anyone can mint and set URIs.
contract Vouchers is ERC1155URIStorage {
    constructor(string memory defaultUri) ERC1155(defaultUri) {}

    function mintBatch(address to, uint256[] calldata ids, uint256[] calldata values) external {
        _mintBatch(to, ids, values, "");
    }

    function burn(uint256 id, uint256 value) external {
        _burn(msg.sender, id, value);
    }

    /// Logs `URI`.
    function setTokenUri(uint256 id, string calldata tokenUri) external {
        _setURI(id, tokenUri);
    }

    /// Logs nothing.
    function setDefaultUri(string calldata defaultUri) external {
        _setURI(defaultUri);
    }
}
