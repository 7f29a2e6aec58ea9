// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// Logs whatever it is told to and answers no view: a contract of any kind that breaks its standard.
contract LogEmitter {
    function log(bytes32[] calldata topics, bytes memory data) external {
        uint256 count = topics.length;
        assembly ("memory-safe") {
            let start := add(data, 32)
            let t0 := calldataload(topics.offset)
            let t1 := calldataload(add(topics.offset, 32))
            let t2 := calldataload(add(topics.offset, 64))
            let t3 := calldataload(add(topics.offset, 96))
            switch count
            case 1 { log1(start, mload(data), t0) }
            case 2 { log2(start, mload(data), t0, t1) }
            case 3 { log3(start, mload(data), t0, t1, t2) }
            default { log4(start, mload(data), t0, t1, t2, t3) }
        }
    }
}
