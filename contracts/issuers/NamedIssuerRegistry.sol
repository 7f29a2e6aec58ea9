// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";

/// The issuer list of Gemforce's registry interface: a name and a status for each issuer, and no topics. Unaudited.
contract NamedIssuerRegistry is Ownable(msg.sender) {
    struct IssuerEntry {
        address issuerAddress;
        string name;
        string metadataURI;
        bool active;
        uint256 registeredAt;
        uint256 lastUpdated;
        address registrator;
    }

    mapping(address issuer => IssuerEntry) private _entries;

    event IssuerRegistered(address indexed issuer, string indexed name, address indexed registrator, string uri);
    event IssuerStatusChanged(address indexed issuer, bool active, address indexed changer);
    event IssuerMetadataUpdated(address indexed issuer, string oldUri, string newUri, address indexed updater);
    event IssuerRemoved(address indexed issuer, address indexed remover);

    error AlreadyRegistered(address issuer);
    error NotRegistered(address issuer);

    function registerIssuer(address issuer, string memory name, string memory uri) external onlyOwner {
        if (_entries[issuer].registeredAt != 0) revert AlreadyRegistered(issuer);
        _entries[issuer] = IssuerEntry(issuer, name, uri, true, block.timestamp, block.timestamp, msg.sender);
        emit IssuerRegistered(issuer, name, msg.sender, uri);
    }

    function updateIssuerStatus(address issuer, bool active) public {
        _edit(issuer).active = active;
        emit IssuerStatusChanged(issuer, active, msg.sender);
    }

    function updateIssuerMetadata(address issuer, string memory uri) external {
        IssuerEntry storage entry = _edit(issuer);
        emit IssuerMetadataUpdated(issuer, entry.metadataURI, uri, msg.sender);
        entry.metadataURI = uri;
    }

    function removeIssuer(address issuer) external {
        if (_edit(issuer).active) updateIssuerStatus(issuer, false);
        delete _entries[issuer];
        emit IssuerRemoved(issuer, msg.sender);
    }

    function isTrustedIssuer(address issuer) external view returns (bool) {
        return _entries[issuer].active;
    }

    function getIssuerEntry(address issuer) external view returns (IssuerEntry memory) {
        return _entries[issuer];
    }

    function _edit(address issuer) private onlyOwner returns (IssuerEntry storage entry) {
        entry = _entries[issuer];
        if (entry.registeredAt == 0) revert NotRegistered(issuer);
        entry.lastUpdated = block.timestamp;
    }
}
