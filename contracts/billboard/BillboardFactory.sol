// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Billboard} from "./Billboard.sol";
import {IBillboard} from "./IBillboard.sol";
import {ISecurity} from "./ISecurity.sol";

/// Deploys one billboard per token, each with the protocol fee that the factory was created with.
contract BillboardFactory is Ownable {
    address public immutable feeRecipient;
    IBillboard.Fee public fee;
    mapping(address token => address billboard) public billboardOf;

    /// BillboardDeployed does not name the billboard, so an indexer discovers it here.
    event BillboardCreated(address indexed billboard, address indexed token);

    error NotAllowedToDeploy(address caller);
    error BillboardExists(address billboard);

    constructor(IBillboard.Fee memory protocolFee, address protocolFeeRecipient) Ownable(msg.sender) {
        fee = protocolFee;
        feeRecipient = protocolFeeRecipient;
    }

    /// For the factory's owner or the token's.
    function deployBillboard(address token, Billboard.PartialTake partialTake) external returns (address billboard) {
        if (msg.sender != owner() && msg.sender != ISecurity(token).owner()) revert NotAllowedToDeploy(msg.sender);
        if (billboardOf[token] != address(0)) revert BillboardExists(billboardOf[token]);
        billboard = address(new Billboard(token, fee, feeRecipient, partialTake));
        billboardOf[token] = billboard;
        emit BillboardCreated(billboard, token);
    }
}
