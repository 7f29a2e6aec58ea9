// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";

/// The issuer list of Gemforce's library: topics for each issuer, and no name or status. Unaudited.
contract TopicIssuerRegistry is Ownable(msg.sender) {
    mapping(address issuer => bool) public isTrustedIssuer;

    mapping(address issuer => uint256[]) private _topics;

    event TrustedIssuerAdded(address indexed issuer, uint256[] claimTopics);
    event IssuerTopicsUpdated(address indexed issuer, uint256[] newTopics);
    event TrustedIssuerRemoved(address indexed issuer);

    error NotTrusted(address issuer);

    function addTrustedIssuer(address issuer, uint256[] calldata topics) external onlyOwner {
        isTrustedIssuer[issuer] = true;
        _topics[issuer] = topics;
        emit TrustedIssuerAdded(issuer, topics);
    }

    function updateIssuerClaimTopics(address issuer, uint256[] calldata topics) external onlyOwner {
        if (!isTrustedIssuer[issuer]) revert NotTrusted(issuer);
        _topics[issuer] = topics;
        emit IssuerTopicsUpdated(issuer, topics);
    }

    function removeTrustedIssuer(address issuer) external onlyOwner {
        delete isTrustedIssuer[issuer];
        delete _topics[issuer];
        emit TrustedIssuerRemoved(issuer);
    }

    function getTrustedIssuerClaimTopics(address issuer) external view returns (uint256[] memory) {
        return _topics[issuer];
    }
}
