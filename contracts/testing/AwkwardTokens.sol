// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// ERC-20 transfers with no metadata at all: name, symbol and decimals revert. Anyone can mint.
/// OpenZeppelin's ERC20 fixes the types of those three, which is what the tokens below need to break.
contract BareToken {
    uint256 public totalSupply;
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;

    event Transfer(address indexed from, address indexed to, uint256 value);
    event Approval(address indexed owner, address indexed spender, uint256 value);

    function mint(address to, uint256 amount) external {
        totalSupply += amount;
        balanceOf[to] += amount;
        emit Transfer(address(0), to, amount);
    }

    function approve(address spender, uint256 amount) external returns (bool) {
        allowance[msg.sender][spender] = amount;
        emit Approval(msg.sender, spender, amount);
        return true;
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        _move(msg.sender, to, amount);
        return true;
    }

    function transferFrom(address from, address to, uint256 amount) external returns (bool) {
        allowance[from][msg.sender] -= amount;
        _move(from, to, amount);
        return true;
    }

    function _move(address from, address to, uint256 amount) internal virtual {
        balanceOf[from] -= amount;
        balanceOf[to] += amount;
        emit Transfer(from, to, amount);
    }
}

/// Name and symbol as bytes32, as some early tokens have them.
contract Bytes32Token is BareToken {
    bytes32 public name;
    bytes32 public symbol;
    uint8 public constant decimals = 18;

    constructor(bytes32 name_, bytes32 symbol_) {
        name = name_;
        symbol = symbol_;
    }
}

contract RevertingDecimalsToken is BareToken {
    string public constant name = "No Decimals";
    string public constant symbol = "NODEC";

    function decimals() external pure returns (uint8) {
        revert("no decimals");
    }
}

/// Takes raw bytes, so that a name can hold NUL or invalid UTF-8, and decimals can overflow a uint8.
contract HostileToken is BareToken {
    string public name;
    string public symbol;
    uint256 public decimals;

    constructor(bytes memory name_, bytes memory symbol_, uint256 decimals_) {
        name = string(name_);
        symbol = string(symbol_);
        decimals = decimals_;
    }
}

/// Burns 1% of every transfer.
contract FeeOnTransferToken is BareToken {
    function _move(address from, address to, uint256 amount) internal override {
        super._move(from, address(0), amount / 100);
        super._move(from, to, amount - amount / 100);
    }
}

/// Makes one call of the test's choosing in the middle of a transfer, and passes its revert on.
contract ReentrantToken is BareToken {
    address private _target;
    bytes private _data;

    function arm(address target, bytes calldata data) external {
        _target = target;
        _data = data;
    }

    function _move(address from, address to, uint256 amount) internal override {
        super._move(from, to, amount);
        address target = _target;
        if (target == address(0)) return;
        delete _target;
        (bool ok, bytes memory reason) = target.call(_data);
        if (ok) return;
        assembly ("memory-safe") {
            revert(add(reason, 32), mload(reason))
        }
    }
}
