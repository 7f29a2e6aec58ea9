// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Aggregator} from "./Aggregator.sol";

/// An aggregator for the demo and tests: anyone can answer, with a log or without.
contract OpenAggregator is Aggregator {
    constructor(uint8 decimals_, string memory description_) Aggregator(decimals_, description_) {}

    function update(int256 answer) external {
        emit AnswerUpdated(answer, _store(answer, block.timestamp), block.timestamp);
    }

    function updateSilently(int256 answer) external {
        _store(answer, block.timestamp);
    }
}

/// Behaves as Chainlink's proxy: it logs no answers, and puts its phase above the 64 bits of a round id.
contract PhasedProxy {
    Aggregator public aggregator;
    uint16 public phaseId;
    mapping(uint16 phase => Aggregator) public phaseAggregators;

    event AggregatorConfirmed(address indexed previous, address indexed latest);

    constructor(Aggregator first) {
        switchSilently(first);
    }

    function confirmAggregator(Aggregator next) external {
        emit AggregatorConfirmed(address(aggregator), address(next));
        switchSilently(next);
    }

    function switchSilently(Aggregator next) public {
        aggregator = phaseAggregators[++phaseId] = next;
    }

    function decimals() external view returns (uint8) {
        return aggregator.decimals();
    }

    function description() external view returns (string memory) {
        return aggregator.description();
    }

    function latestRoundData() external view returns (uint80, int256, uint256, uint256, uint80) {
        return getRoundData(uint80(phaseId) << 64 | aggregator.latestRound());
    }

    function getRoundData(uint80 id) public view returns (uint80, int256, uint256, uint256, uint80) {
        (, int256 answer, uint256 startedAt, uint256 updatedAt,) =
            phaseAggregators[uint16(id >> 64)].getRoundData(uint64(id));
        return (id, answer, startedAt, updatedAt, id);
    }
}
