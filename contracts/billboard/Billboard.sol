// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Pausable} from "@openzeppelin/contracts/utils/Pausable.sol";
import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";
import {BillboardFees} from "./BillboardFees.sol";
import {ISecurity} from "./ISecurity.sol";

/// Offers to trade one ERC-3643 token against ERC-20 payment tokens. A reference implementation, unaudited.
/// Nothing is held in escrow, since a security cannot sit in an unverified contract: an offer is an intention,
/// backed by its maker's balance and allowance, and a take settles from wallet to wallet.
contract Billboard is BillboardFees, Pausable, ReentrancyGuard {
    using SafeERC20 for IERC20;

    /// The published events allow three readings of a partial take, and an indexer has to survive each.
    enum PartialTake {
        Shrink, // OfferPartiallyFilled; the offer keeps its id
        Replace, // OfferPartiallyFilled, then PartialOfferCreated
        ReplaceSilently // PartialOfferCreated alone
    }

    enum OfferState {
        None,
        Open,
        Filled,
        Cancelled,
        Pruned,
        Replaced
    }

    /// Why an open offer may be pruned.
    enum Defect {
        None,
        Expired,
        MakerFrozen,
        MakerUnverified,
        BalanceTooLow,
        AllowanceTooLow
    }

    PartialTake public immutable partialTake;
    /// Ids run from 1 to this.
    uint256 public offerCount;
    mapping(uint256 offerID => OfferState) public offerState;

    mapping(uint256 offerID => Offer) private _offers;
    mapping(uint256 offerID => Offer) private _initialOffers;

    error NotAContract(address token);
    error InvalidPair(address tokenOut, address tokenIn);
    error ZeroAmount();
    error InvalidOffer(Defect defect);
    error UnknownOffer(uint256 offerID);
    error OfferClosed(uint256 offerID);
    error OfferExpired(uint256 offerID);
    error OfferStillValid(uint256 offerID);
    error NotOfferCreator(address caller);
    error OwnOffer();
    error AmountExceedsOffer(uint256 remaining);
    error WorthlessRemainder();

    constructor(address token, Fee memory protocolFee, address protocolFeeRecipient, PartialTake onPartialTake)
        BillboardFees(token, protocolFee, protocolFeeRecipient)
    {
        if (token.code.length == 0) revert NotAContract(token);
        partialTake = onPartialTake;
        emit BillboardDeployed(token);
    }

    function pause() external onlyTokenOwner {
        _pause();
    }

    function unpause() external onlyTokenOwner {
        _unpause();
    }

    function createOffer(address tokenOut, uint256 amountOut, address tokenIn, uint256 amountIn, uint256 expiry)
        external
        whenNotPaused
        nonReentrant
        returns (uint256 offerID)
    {
        if ((tokenOut == TREX) == (tokenIn == TREX)) revert InvalidPair(tokenOut, tokenIn);
        address paymentToken = tokenOut == TREX ? tokenIn : tokenOut;
        if (paymentToken.code.length == 0) revert NotAContract(paymentToken);

        _payBillboardFee();
        Offer memory offer = Offer(msg.sender, tokenOut, amountOut, tokenIn, amountIn, expiry);
        _checkTerms(offer);
        offerID = _open(offer, offer);
        emit OfferCreated(offerID, msg.sender, tokenOut, amountOut, tokenIn, amountIn, block.timestamp, expiry);
    }

    function takeOffer(uint256 offerID, uint256 amount) external whenNotPaused nonReentrant {
        Offer storage offer = _liveOffer(offerID);
        if (offer.creator == msg.sender) revert OwnOffer();
        (uint256 cost, uint256 fee) = quote(offerID, amount);
        offer.amountOut -= amount;
        offer.amountIn -= cost;
        if (offer.amountOut == 0) offerState[offerID] = OfferState.Filled;

        _payBillboardFee();
        _payFixedFee();
        bool makerSells = offer.tokenOut == TREX;
        if (makerSells) _payVolumeFee(Fee(offer.tokenIn, fee), msg.sender);
        else _payVolumeFee(Fee(offer.tokenOut, fee), offer.creator);
        IERC20(offer.tokenIn).safeTransferFrom(msg.sender, offer.creator, cost);
        IERC20(offer.tokenOut).safeTransferFrom(offer.creator, msg.sender, makerSells ? amount : amount - fee);

        if (offer.amountOut == 0) {
            emit OfferFilled(offerID, msg.sender);
            return;
        }
        if (partialTake != PartialTake.ReplaceSilently) {
            emit OfferPartiallyFilled(offerID, amount, offer.amountOut, msg.sender);
        }
        if (partialTake != PartialTake.Shrink) _replace(offerID);
    }

    function updateOffer(uint256 offerID, uint256 amountOut, uint256 expiry) external whenNotPaused nonReentrant {
        Offer storage offer = _liveOffer(offerID);
        if (offer.creator != msg.sender) revert NotOfferCreator(msg.sender);
        // Scaling the initial terms keeps rounding from moving the price a little with every update.
        Offer storage initial = _initialOffers[offerID];
        offer.amountIn = Math.mulDiv(amountOut, initial.amountIn, initial.amountOut, Math.Rounding.Ceil);
        offer.amountOut = amountOut;
        offer.expiry = expiry;

        _payBillboardFee();
        _checkTerms(offer);
        emit UpdatedOffer(offerID, msg.sender, offer.tokenOut, amountOut, offer.tokenIn, offer.amountIn, expiry);
    }

    function cancelOffer(uint256 offerID) external whenNotPaused nonReentrant {
        if (_openOffer(offerID).creator != msg.sender) revert NotOfferCreator(msg.sender);
        offerState[offerID] = OfferState.Cancelled;
        _payBillboardFee();
        emit OfferCancelled(offerID);
    }

    function pruneOffer(uint256 offerID) external whenNotPaused nonReentrant {
        if (offerDefect(offerID) == Defect.None) revert OfferStillValid(offerID);
        offerState[offerID] = OfferState.Pruned;
        _payBillboardFee();
        emit OfferPruned(offerID);
    }

    function getOfferExpiry(uint256 offerID) external view returns (uint256 expiry) {
        return _knownOffer(offerID).expiry;
    }

    /// The amounts are what remains: zero once filled or replaced, the untaken part once cancelled or pruned.
    function getOfferDetails(uint256 offerID) external view returns (Offer memory offerDetails) {
        return _knownOffer(offerID);
    }

    /// A replacement answers with the terms of the offer that it descends from.
    function getInitialOffer(uint256 offerID) external view returns (Offer memory initialOffer) {
        _knownOffer(offerID);
        return _initialOffers[offerID];
    }

    function offerDefect(uint256 offerID) public view returns (Defect) {
        return _defect(_openOffer(offerID));
    }

    /// What taking `amount` of tokenOut costs in tokenIn, and the volume fee in the payment token.
    /// The cost rounds up and comes off the remainder, so any series of takes pays exactly the asking total.
    function quote(uint256 offerID, uint256 amount) public view returns (uint256 cost, uint256 fee) {
        Offer storage offer = _openOffer(offerID);
        if (amount == 0) revert ZeroAmount();
        if (amount > offer.amountOut) revert AmountExceedsOffer(offer.amountOut);
        cost = Math.mulDiv(amount, offer.amountIn, offer.amountOut, Math.Rounding.Ceil);
        if (cost == offer.amountIn && amount != offer.amountOut) revert WorthlessRemainder();
        fee = _volumeFeeOn(offer.tokenOut == TREX ? cost : amount);
    }

    function _open(Offer memory offer, Offer memory initial) private returns (uint256 offerID) {
        offerID = ++offerCount;
        offerState[offerID] = OfferState.Open;
        _offers[offerID] = offer;
        _initialOffers[offerID] = initial;
    }

    function _replace(uint256 oldID) private {
        Offer memory rest = _offers[oldID];
        offerState[oldID] = OfferState.Replaced;
        _offers[oldID].amountOut = 0;
        _offers[oldID].amountIn = 0;
        uint256 newID = _open(rest, _initialOffers[oldID]);
        emit PartialOfferCreated(
            newID, oldID, rest.creator, rest.tokenOut, rest.amountOut, rest.tokenIn, rest.amountIn, rest.expiry
        );
    }

    /// Refuses an offer that anyone could prune straight away.
    function _checkTerms(Offer memory offer) private view {
        if (offer.amountOut == 0 || offer.amountIn == 0) revert ZeroAmount();
        Defect defect = _defect(offer);
        if (defect != Defect.None) revert InvalidOffer(defect);
    }

    /// A paused token is no defect: a short halt should not let anyone clear the book.
    function _defect(Offer memory offer) private view returns (Defect) {
        ISecurity security = ISecurity(TREX);
        if (block.timestamp > offer.expiry) return Defect.Expired;
        if (security.isFrozen(offer.creator)) return Defect.MakerFrozen;

        uint256 available = IERC20(offer.tokenOut).balanceOf(offer.creator);
        if (offer.tokenOut == TREX) available -= security.getFrozenTokens(offer.creator);
        else if (!security.identityRegistry().isVerified(offer.creator)) return Defect.MakerUnverified;

        if (available < offer.amountOut) return Defect.BalanceTooLow;
        uint256 allowance = IERC20(offer.tokenOut).allowance(offer.creator, address(this));
        return allowance < offer.amountOut ? Defect.AllowanceTooLow : Defect.None;
    }

    function _knownOffer(uint256 offerID) private view returns (Offer storage) {
        if (offerState[offerID] == OfferState.None) revert UnknownOffer(offerID);
        return _offers[offerID];
    }

    function _openOffer(uint256 offerID) private view returns (Offer storage offer) {
        offer = _knownOffer(offerID);
        if (offerState[offerID] != OfferState.Open) revert OfferClosed(offerID);
    }

    function _liveOffer(uint256 offerID) private view returns (Offer storage offer) {
        offer = _openOffer(offerID);
        if (block.timestamp > offer.expiry) revert OfferExpired(offerID);
    }
}
