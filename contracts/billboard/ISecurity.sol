// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// What a billboard asks of an ERC-3643 token beyond ERC-20.
interface ISecurity {
    function owner() external view returns (address);

    function identityRegistry() external view returns (IWalletVerifier);

    function isFrozen(address wallet) external view returns (bool);

    function getFrozenTokens(address wallet) external view returns (uint256);
}

interface IWalletVerifier {
    function isVerified(address wallet) external view returns (bool);
}
