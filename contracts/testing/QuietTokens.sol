// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// The base of tokens whose logs do not tell the whole story. Anyone can do anything to them.
abstract contract TestLedger {
    string public name = "Made-up Token";
    string public symbol = "MADE";
    uint8 public decimals = 6;
    mapping(address => mapping(address => uint256)) public allowance;
    mapping(address => uint256) internal _units;
    uint256 internal _total;
    uint256 internal _factor = 1;

    event Transfer(address indexed from, address indexed to, uint256 value);

    function totalSupply() public view virtual returns (uint256) {
        return _total * _factor;
    }

    function balanceOf(address account) public view returns (uint256) {
        return _units[account] * _factor;
    }

    function mint(address to, uint256 amount) external {
        _move(address(0), to, amount);
    }

    function burn(address from, uint256 amount) external {
        _move(from, address(0), amount);
    }

    function transfer(address to, uint256 amount) public virtual returns (bool) {
        _move(msg.sender, to, amount);
        return true;
    }

    function approve(address spender, uint256 amount) external returns (bool) {
        allowance[msg.sender][spender] = amount;
        return true;
    }

    function transferFrom(address from, address to, uint256 amount) external returns (bool) {
        allowance[from][msg.sender] -= amount;
        _move(from, to, amount);
        return true;
    }

    function _move(address from, address to, uint256 amount) internal virtual {
        _book(from, to, amount);
        emit Transfer(from, to, amount);
    }

    function _book(address from, address to, uint256 amount) internal {
        if (from == address(0)) _total += amount / _factor;
        else _units[from] -= amount / _factor;
        if (to == address(0)) _total -= amount / _factor;
        else _units[to] += amount / _factor;
    }
}

/// Its constructor gives the deployer a supply without a log. The functions log as their models do.
contract QuietToken is TestLedger {
    address public owner = msg.sender;

    event Upgraded(address indexed implementation);
    event LogRebase(uint256 indexed epoch, uint256 totalSupply);
    event Issue(uint256 amount);
    event DestroyedBlackFunds(address account, uint256 amount);
    event Mint(address indexed account, uint256 amount);
    event Deposit(address indexed account, uint256 amount);
    event Withdrawal(address indexed account, uint256 amount);

    constructor(uint256 supply) {
        _book(address(0), msg.sender, supply);
    }

    function upgrade(uint8 decimals_, bool logged) external {
        decimals = decimals_;
        if (logged) emit Upgraded(address(this));
    }

    /// Ampleforth.
    function rebase(uint256 factor, bool logged) external {
        _factor *= factor;
        if (logged) emit LogRebase(1, totalSupply());
    }

    /// Tether, as is the next.
    function issue(uint256 amount) external {
        _book(address(0), owner, amount);
        emit Issue(amount);
    }

    function destroyBlackFunds(address account) external {
        emit DestroyedBlackFunds(account, balanceOf(account));
        _book(account, address(0), balanceOf(account));
    }

    /// An early DSToken.
    function mintWithoutTransfer(address to, uint256 amount) external {
        _book(address(0), to, amount);
        emit Mint(to, amount);
    }

    /// A wrapper of another token, called by a router that takes a fee.
    function payAndUnwrap(address to, uint256 fee, uint256 amount) external {
        _move(msg.sender, to, fee);
        _book(msg.sender, address(0), amount);
        emit Withdrawal(msg.sender, amount);
    }

    /// A Deposit that is no mint.
    function depositDividend(uint256 amount) external {
        emit Deposit(msg.sender, amount);
    }
}

/// Logs Transfer with the parameters indexed that the bits of its argument name: 1 the sender, 2 the recipient, 4 the amount.
contract TransferLayoutToken is TestLedger {
    uint256 private immutable _indexedBits;

    constructor(uint256 indexedBits) {
        _indexedBits = indexedBits;
    }

    function _move(address from, address to, uint256 amount) internal override {
        _book(from, to, amount);
        uint256[3] memory words = [uint256(uint160(from)), uint256(uint160(to)), amount];
        uint256[4] memory topics = [uint256(Transfer.selector), 0, 0, 0];
        uint256 count = 1;
        bytes memory data;
        for (uint256 i = 0; i < 3; i++) {
            if ((_indexedBits >> i) & 1 == 1) topics[count++] = words[i];
            else data = abi.encodePacked(data, words[i]);
        }
        assembly ("memory-safe") {
            let start := add(data, 32)
            switch count
            case 1 { log1(start, mload(data), mload(topics)) }
            case 2 { log2(start, mload(data), mload(topics), mload(add(topics, 32))) }
            case 3 { log3(start, mload(data), mload(topics), mload(add(topics, 32)), mload(add(topics, 64))) }
            default {
                log4(start, 0, mload(topics), mload(add(topics, 32)), mload(add(topics, 64)), mload(add(topics, 96)))
            }
        }
    }
}

/// WETH9 logs no Transfer for a deposit or a withdrawal. Later wrappers do.
contract WrappedEther is TestLedger {
    bool private immutable _logsTransfers;

    event Deposit(address indexed account, uint256 amount);
    event Withdrawal(address indexed account, uint256 amount);

    constructor(bool logsTransfers) {
        _logsTransfers = logsTransfers;
    }

    function totalSupply() public view override returns (uint256) {
        return address(this).balance;
    }

    function deposit() external payable {
        emit Deposit(msg.sender, msg.value);
        (_logsTransfers ? _move : _book)(address(0), msg.sender, msg.value);
    }

    function withdraw(uint256 amount) external {
        (_logsTransfers ? _move : _book)(msg.sender, address(0), amount);
        emit Withdrawal(msg.sender, amount);
        (bool sent,) = msg.sender.call{value: amount}("");
        require(sent);
    }
}
