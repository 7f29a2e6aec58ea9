// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {TestLedger} from "./QuietTokens.sol";

// Stand-ins for contracts that have no package with bytecode. Each has the events and the getters of its model that
// the mappings and `init` use, and no access control.

abstract contract CmtatBase is TestLedger {
    string public constant tokenId = "CH0000000000";
    bool public paused;
    mapping(address => bool) internal _frozen;

    event Paused(address account);

    function pause() external {
        paused = true;
        emit Paused(msg.sender);
    }

    function transfer(address to, uint256 amount) public override returns (bool) {
        require(!paused && !_frozen[msg.sender]);
        return super.transfer(to, amount);
    }
}

/// CMTAT 2.2 to 2.5.
contract Cmtat2StandIn is CmtatBase {
    event Freeze(address indexed enforcer, address indexed owner, string indexed reasonIndexed, string reason);
    event Unfreeze(address indexed enforcer, address indexed owner, string indexed reasonIndexed, string reason);

    function frozen(address account) external view returns (bool) {
        return _frozen[account];
    }

    function freeze(address account, string calldata reason) external {
        _frozen[account] = true;
        emit Freeze(msg.sender, account, reason, reason);
    }

    function unfreeze(address account, string calldata reason) external {
        _frozen[account] = false;
        emit Unfreeze(msg.sender, account, reason, reason);
    }
}

/// CMTAT 3.0 and 3.1.
contract Cmtat3StandIn is CmtatBase {
    mapping(address => uint256) public getFrozenTokens;

    event AddressFrozen(address indexed account, bool indexed isFrozen, address indexed enforcer, bytes data);
    event TokensFrozen(address indexed account, uint256 value, bytes data);
    event TokensUnfrozen(address indexed account, uint256 value, bytes data);
    event Name(string indexed newNameIndexed, string newName);
    event Symbol(string indexed newSymbolIndexed, string newSymbol);

    function isFrozen(address account) external view returns (bool) {
        return _frozen[account];
    }

    function setAddressFrozen(address account, bool freeze) external {
        _frozen[account] = freeze;
        emit AddressFrozen(account, freeze, msg.sender, "");
    }

    function freezePartialTokens(address account, uint256 value) external {
        getFrozenTokens[account] += value;
        emit TokensFrozen(account, value, "");
    }

    function unfreezePartialTokens(address account, uint256 value) external {
        getFrozenTokens[account] -= value;
        emit TokensUnfrozen(account, value, "");
    }

    function setName(string calldata name_) external {
        name = name_;
        emit Name(name_, name_);
    }

    function setSymbol(string calldata symbol_) external {
        symbol = symbol_;
        emit Symbol(symbol_, symbol_);
    }
}

/// ERC-1400 with one partition. It logs Transfer beside its own events, which the mappings do not read.
contract Erc1400StandIn is TestLedger {
    function totalSupplyByPartition(bytes32 partition) external view returns (uint256) {
        return partition == bytes32(uint256(1)) ? totalSupply() : 0;
    }
}

/// Hedera's Asset Tokenization Studio 8.
contract AtsStandIn is Erc1400StandIn {
    bool public constant isMultiPartition = false;
    address public constant identityRegistry = address(0);
    address public constant compliance = address(0);
    bool public paused;
    mapping(address => uint256) public getFrozenTokens;

    event Paused(address indexed operator);
    event TokensFrozen(address indexed account, uint256 amount, bytes32 partition);
    event AdjustmentBalanceSet(address indexed operator, uint256 factor, uint8 decimals);

    function pause() external {
        paused = true;
        emit Paused(msg.sender);
    }

    /// Takes the amount out of the balance and leaves it in the supply.
    function freezePartialTokens(address account, uint256 amount) external {
        _units[account] -= amount / _factor;
        getFrozenTokens[account] += amount;
        emit Transfer(account, address(0), amount);
        emit TokensFrozen(account, amount, bytes32(uint256(1)));
    }

    function adjustBalances(uint256 factor, uint8 moreDecimals) external {
        _factor *= factor;
        decimals += moreDecimals;
        emit AdjustmentBalanceSet(msg.sender, factor, moreDecimals);
    }
}

/// The identity registry of T-REX 4.2.0-beta1: its switch, in front of a real registry that answers the other views.
contract SwitchedRegistryStandIn {
    address private immutable _registry;
    bool private _checksDisabled;

    event EligibilityChecksDisabled();
    event EligibilityChecksEnabled();

    constructor(address registry) {
        _registry = registry;
    }

    function disableEligibilityChecks() external {
        _checksDisabled = true;
        emit EligibilityChecksDisabled();
    }

    function enableEligibilityChecks() external {
        _checksDisabled = false;
        emit EligibilityChecksEnabled();
    }

    function isVerified(address wallet) external view returns (bool) {
        return _checksDisabled || SwitchedRegistryStandIn(_registry).isVerified(wallet);
    }

    fallback(bytes calldata input) external returns (bytes memory) {
        (bool answered, bytes memory output) = _registry.staticcall(input);
        require(answered);
        return output;
    }
}
