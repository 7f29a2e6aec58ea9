// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// The views and events of a Chainlink aggregator.
abstract contract Aggregator {
    struct Round {
        int256 answer;
        uint256 startedAt;
        uint256 updatedAt;
    }

    uint256 public constant version = 1;
    uint8 public immutable decimals;
    string public description;
    uint80 public latestRound;

    mapping(uint80 id => Round) internal _rounds;

    event AnswerUpdated(int256 indexed current, uint256 indexed roundId, uint256 updatedAt);

    error NoSuchRound(uint80 id);

    constructor(uint8 decimals_, string memory description_) {
        decimals = decimals_;
        description = description_;
    }

    function latestRoundData() external view returns (uint80, int256, uint256, uint256, uint80) {
        return getRoundData(latestRound);
    }

    function getRoundData(uint80 id) public view returns (uint80, int256, uint256, uint256, uint80) {
        Round storage round = _rounds[id];
        if (round.updatedAt == 0) revert NoSuchRound(id);
        return (id, round.answer, round.startedAt, round.updatedAt, id);
    }

    function _store(int256 answer, uint256 startedAt) internal returns (uint80 id) {
        id = ++latestRound;
        _rounds[id] = Round(answer, startedAt, block.timestamp);
    }
}
