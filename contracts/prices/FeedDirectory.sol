// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";

/// Says which feed answers for a subject, or the zero address for none, and a topic such as "PRICE/USD". Unaudited.
contract FeedDirectory is Ownable(msg.sender) {
    mapping(address subject => mapping(bytes32 topicId => address feed)) public resolve;

    /// Replaces any earlier feed for the pair. The topic id is the hash of its name.
    event FeedRegistered(address indexed subject, bytes32 indexed topicId, address indexed feed, string topicName);
    event FeedRemoved(address indexed subject, bytes32 indexed topicId, address indexed feed);

    error NotAContract(address feed);
    error NoSuchFeed();

    function register(address subject, string calldata topicName, address feed) external onlyOwner {
        if (feed.code.length == 0) revert NotAContract(feed);
        bytes32 topicId = keccak256(bytes(topicName));
        resolve[subject][topicId] = feed;
        emit FeedRegistered(subject, topicId, feed, topicName);
    }

    function remove(address subject, bytes32 topicId) external onlyOwner {
        address feed = resolve[subject][topicId];
        if (feed == address(0)) revert NoSuchFeed();
        delete resolve[subject][topicId];
        emit FeedRemoved(subject, topicId, feed);
    }
}
