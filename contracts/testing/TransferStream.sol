// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// Logs what a busy token would log, and stores nothing, so that a benchmark can make a long chain quickly.
contract TransferStream {
    event Transfer(address indexed from, address indexed to, uint256 value);

    /// Logs the transfers numbered from `first` up to `end`. The first `wallets` of all are the mints.
    function play(uint256 first, uint256 end, uint256 wallets) external {
        for (uint256 n = first; n < end; n++) {
            uint256 draw = uint256(keccak256(abi.encode("transfer", n)));
            if (n < wallets) emit Transfer(address(0), _wallet(n), 1e24 + (draw % 1e24));
            else emit Transfer(_wallet(uint64(draw) % wallets), _wallet(uint64(draw >> 64) % wallets), (draw >> 128) % 1e20);
        }
    }

    function _wallet(uint256 number) private pure returns (address) {
        return address(bytes20(keccak256(abi.encode("wallet", number))));
    }
}
