// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Governor} from "@openzeppelin/contracts/governance/Governor.sol";
import {GovernorCountingSimple} from "@openzeppelin/contracts/governance/extensions/GovernorCountingSimple.sol";
import {GovernorPreventLateQuorum} from "@openzeppelin/contracts/governance/extensions/GovernorPreventLateQuorum.sol";
import {GovernorVotes} from "@openzeppelin/contracts/governance/extensions/GovernorVotes.sol";
import {ERC20, ERC20Votes} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Votes.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";

/// Votes for the demo and tests: anyone can mint them. Their clock is the block number, or the time.
contract VotingShares is ERC20Votes {
    bool private immutable _timed;

    constructor(bool timed) ERC20("Voting Shares", "VOTE") EIP712("Voting Shares", "1") {
        _timed = timed;
    }

    function mint(address to, uint256 amount) external {
        _delegate(to, to);
        _mint(to, amount);
    }

    function clock() public view virtual override returns (uint48) {
        return uint48(_timed ? block.timestamp : block.number);
    }

    function CLOCK_MODE() public view override returns (string memory) {
        return _timed ? "mode=timestamp" : "mode=blocknumber&from=default";
    }
}

/// Counts blocks as a contract on Arbitrum does: those of another chain, which here has one every 100 seconds.
contract RollupShares is VotingShares(false) {
    function clock() public view override returns (uint48) {
        return uint48(block.timestamp / 100);
    }
}

/// OpenZeppelin's Governor, with a quorum of 30% of the shares. A proposal that passes is queued, with no delay.
contract HolderGovernor is GovernorCountingSimple, GovernorVotes, GovernorPreventLateQuorum {
    uint256 private immutable _delay;
    uint256 private immutable _period;

    constructor(string memory name_, VotingShares shares, uint256 delay, uint256 period, uint48 lateQuorumExtension)
        Governor(name_)
        GovernorVotes(shares)
        GovernorPreventLateQuorum(0)
    {
        _delay = delay;
        _period = period;
        // Only now, because it is checked against the period.
        _setLateQuorumVoteExtension(lateQuorumExtension);
    }

    function votingDelay() public view override returns (uint256) {
        return _delay;
    }

    function votingPeriod() public view override returns (uint256) {
        return _period;
    }

    function quorum(uint256 timepoint) public view override returns (uint256) {
        return token().getPastTotalSupply(timepoint) * 30 / 100;
    }

    function proposalNeedsQueuing(uint256) public pure override returns (bool) {
        return true;
    }

    function proposalDeadline(uint256 id) public view override(Governor, GovernorPreventLateQuorum) returns (uint256) {
        return super.proposalDeadline(id);
    }

    function _queueOperations(uint256, address[] memory, uint256[] memory, bytes[] memory, bytes32)
        internal
        view
        override
        returns (uint48)
    {
        return uint48(block.timestamp);
    }

    function _tallyUpdated(uint256 id) internal override(Governor, GovernorPreventLateQuorum) {
        super._tallyUpdated(id);
    }
}
