// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// A claim issuer with validity logic of its own: it ignores signatures and changes its mind without a log.
contract SwitchableIssuer {
    enum Verdict {
        Valid,
        Invalid,
        Revert
    }

    mapping(address identity => Verdict) public verdictOf;

    function setVerdict(address identity, Verdict verdict) external {
        verdictOf[identity] = verdict;
    }

    function isClaimValid(address identity, uint256, bytes calldata, bytes calldata) external view returns (bool) {
        require(verdictOf[identity] != Verdict.Revert, "issuer unavailable");
        return verdictOf[identity] == Verdict.Valid;
    }
}
