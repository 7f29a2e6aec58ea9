// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {IBillboard} from "./IBillboard.sol";
import {ISecurity} from "./ISecurity.sol";

/// A billboard's three fees. A fee of zero moves nothing and logs nothing.
abstract contract BillboardFees is IBillboard {
    using SafeERC20 for IERC20;

    uint16 public constant MAX_VOLUME_FEE = 100;

    address public immutable TREX;
    address public immutable billboardFeeRecipient;
    address public fixedFeeRecipient;
    address public volumeFeeRecipient;
    uint16 public volumeFee;

    Fee private _billboardFee;
    Fee private _fixedFee;

    error NotTokenOwner(address caller);
    error FeeWithoutToken();
    error FeeWithoutRecipient();
    error VolumeFeeTooHigh(uint16 basisPoints);

    modifier onlyTokenOwner() {
        if (msg.sender != ISecurity(TREX).owner()) revert NotTokenOwner(msg.sender);
        _;
    }

    /// The protocol's fee never changes, because the interface has no event that could announce it.
    constructor(address token, Fee memory protocolFee, address protocolFeeRecipient) {
        _checkFee(protocolFee, protocolFeeRecipient);
        TREX = token;
        _billboardFee = protocolFee;
        billboardFeeRecipient = protocolFeeRecipient;
    }

    function setFixedFee(address feeToken, address feeRecipient, uint256 amount) external onlyTokenOwner {
        Fee memory fee = Fee(feeToken, amount);
        _checkFee(fee, feeRecipient);
        _fixedFee = fee;
        fixedFeeRecipient = feeRecipient;
        emit FixedFeeSet(feeToken, feeRecipient, amount);
    }

    function setVolumeBasedFee(address feeRecipient, uint16 basisPoints) external onlyTokenOwner {
        if (basisPoints > MAX_VOLUME_FEE) revert VolumeFeeTooHigh(basisPoints);
        if (basisPoints != 0 && feeRecipient == address(0)) revert FeeWithoutRecipient();
        volumeFee = basisPoints;
        volumeFeeRecipient = feeRecipient;
        emit VolumeBasedFeeSet(feeRecipient, basisPoints);
    }

    function fixedFee() external view returns (Fee memory fee) {
        return _fixedFee;
    }

    function billboardFee() external view returns (Fee memory fee) {
        return _billboardFee;
    }

    function _payBillboardFee() internal {
        if (_pay(_billboardFee, msg.sender, billboardFeeRecipient)) {
            emit BillboardFeePaid(msg.sender, billboardFeeRecipient, _billboardFee.amount);
        }
    }

    function _payFixedFee() internal {
        if (_pay(_fixedFee, msg.sender, fixedFeeRecipient)) {
            emit FixedFeePaid(msg.sender, fixedFeeRecipient, _fixedFee.amount);
        }
    }

    /// The taker bears this fee even when it is drawn from the maker's wallet, out of the taker's proceeds.
    function _payVolumeFee(Fee memory fee, address wallet) internal {
        if (_pay(fee, wallet, volumeFeeRecipient)) emit VolumeFeePaid(msg.sender, volumeFeeRecipient, fee.amount);
    }

    function _volumeFeeOn(uint256 payment) internal view returns (uint256) {
        return Math.mulDiv(payment, volumeFee, 10_000);
    }

    function _pay(Fee memory fee, address from, address to) private returns (bool paid) {
        paid = fee.amount != 0;
        if (paid) IERC20(fee.token).safeTransferFrom(from, to, fee.amount);
    }

    function _checkFee(Fee memory fee, address recipient) private view {
        if (fee.amount == 0) return;
        if (fee.token.code.length == 0) revert FeeWithoutToken();
        if (recipient == address(0)) revert FeeWithoutRecipient();
    }
}
