// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Aggregator} from "./Aggregator.sol";

interface IKeyHolder {
    function keyHasPurpose(bytes32 key, uint256 purpose) external view returns (bool);
}

/// A feed whose every answer is signed with a claim key of one ONCHAINID. Unaudited.
contract IssuerFeed is Aggregator, EIP712("IssuerFeed", "1") {
    bytes32 private constant ANSWER_TYPE = keccak256("Answer(uint80 roundId,int256 answer,uint256 observedAt)");
    uint256 private constant CLAIM_PURPOSE = 3;

    IKeyHolder public immutable issuer;
    /// How many rounds the contract keeps. Zero keeps all.
    uint80 public immutable historySize;

    /// Follows the round's AnswerUpdated.
    event AnswerSigned(uint256 indexed roundId, address indexed issuer, address indexed signer, uint256 observedAt);

    error NotIssuerKey(address signer);
    error ObservedInFuture();

    constructor(IKeyHolder issuer_, uint8 decimals_, string memory description_, uint80 historySize_)
        Aggregator(decimals_, description_)
    {
        issuer = issuer_;
        historySize = historySize_;
    }

    /// Anyone may relay an answer. Its round id is signed too, so it cannot be replayed.
    function submit(int256 answer, uint256 observedAt, bytes calldata signature) external {
        if (observedAt > block.timestamp) revert ObservedInFuture();
        uint80 id = _store(answer, observedAt);
        bytes32 digest = _hashTypedDataV4(keccak256(abi.encode(ANSWER_TYPE, id, answer, observedAt)));
        address signer = ECDSA.recover(digest, signature);
        if (!issuer.keyHasPurpose(keccak256(abi.encode(signer)), CLAIM_PURPOSE)) revert NotIssuerKey(signer);

        if (historySize != 0 && id > historySize) delete _rounds[id - historySize];
        emit AnswerUpdated(answer, id, block.timestamp);
        emit AnswerSigned(id, address(issuer), signer, observedAt);
    }
}
