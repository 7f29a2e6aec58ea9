// SPDX-License-Identifier: MIT
pragma solidity ^0.8.26;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {MultiSignerERC7913Weighted} from
    "@openzeppelin/contracts/utils/cryptography/signers/MultiSignerERC7913Weighted.sol";

/// OpenZeppelin's weighted signer as an ERC-1271 wallet whose owner manages it, for the demo and tests.
contract WeightedWallet is MultiSignerERC7913Weighted, Ownable(msg.sender) {
    constructor(bytes[] memory signers, uint64[] memory weights, uint64 threshold_)
        MultiSignerERC7913Weighted(signers, weights, threshold_)
    {}

    function addSigners(bytes[] memory signers) external onlyOwner {
        _addSigners(signers);
    }

    function removeSigners(bytes[] memory signers) external onlyOwner {
        _removeSigners(signers);
    }

    function setSignerWeights(bytes[] memory signers, uint64[] memory weights) external onlyOwner {
        _setSignerWeights(signers, weights);
    }

    function setThreshold(uint64 threshold_) external onlyOwner {
        _setThreshold(threshold_);
    }

    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4) {
        return _rawSignatureValidation(hash, signature) ? this.isValidSignature.selector : bytes4(0xffffffff);
    }
}
