// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// The published Billboard interface. The layout of its two structs is not published, so that is ours.
interface IBillboard {
    struct Fee {
        address token;
        uint256 amount;
    }

    struct Offer {
        address creator;
        address tokenOut;
        uint256 amountOut;
        address tokenIn;
        uint256 amountIn;
        uint256 expiry;
    }

    event BillboardDeployed(address token);
    event FixedFeeSet(address feeToken, address feeRecipient, uint256 amount);
    event VolumeBasedFeeSet(address feeRecipient, uint16 basisPoints);

    event BillboardFeePaid(address feePayer, address collector, uint256 amount);
    event FixedFeePaid(address taker, address collector, uint256 amount);
    event VolumeFeePaid(address feePayer, address collector, uint256 amount);

    event OfferCreated(
        uint256 indexed offerID,
        address offerCreator,
        address tokenOut,
        uint256 amountOut,
        address tokenIn,
        uint256 amountIn,
        uint256 creationTime,
        uint256 expiry
    );
    event UpdatedOffer(
        uint256 indexed offerID,
        address offerCreator,
        address tokenOut,
        uint256 amountOut,
        address tokenIn,
        uint256 amountIn,
        uint256 expiry
    );
    event OfferPartiallyFilled(uint256 indexed offerID, uint256 amount, uint256 remainingAmount, address taker);
    event PartialOfferCreated(
        uint256 indexed newOfferID,
        uint256 indexed oldOfferID,
        address offerCreator,
        address tokenOut,
        uint256 amountOut,
        address tokenIn,
        uint256 amountIn,
        uint256 expiry
    );
    event OfferFilled(uint256 indexed offerID, address taker);
    event OfferCancelled(uint256 indexed offerID);
    event OfferPruned(uint256 indexed offerID);

    function pause() external;

    function unpause() external;

    /// Offers `amountOut` of `tokenOut` for `amountIn` of `tokenIn`, up to and including the second `expiry`.
    function createOffer(address tokenOut, uint256 amountOut, address tokenIn, uint256 amountIn, uint256 expiry)
        external
        returns (uint256 offerID);

    /// Takes `amount` of the offer's `tokenOut`.
    function takeOffer(uint256 offerID, uint256 amount) external;

    function cancelOffer(uint256 offerID) external;

    /// Sets what remains on offer, at the price that the offer was created with.
    function updateOffer(uint256 offerID, uint256 amountOut, uint256 expiry) external;

    function pruneOffer(uint256 offerID) external;

    function setFixedFee(address feeToken, address feeRecipient, uint256 amount) external;

    function setVolumeBasedFee(address feeRecipient, uint16 basisPoints) external;

    function TREX() external view returns (address);

    function fixedFee() external view returns (Fee memory fee);

    function volumeFee() external view returns (uint16 bp);

    function fixedFeeRecipient() external view returns (address recipient);

    function volumeFeeRecipient() external view returns (address recipient);

    function billboardFee() external view returns (Fee memory fee);

    function getOfferExpiry(uint256 offerID) external view returns (uint256 expiry);

    function getOfferDetails(uint256 offerID) external view returns (Offer memory offerDetails);

    function getInitialOffer(uint256 offerID) external view returns (Offer memory initialOffer);
}
