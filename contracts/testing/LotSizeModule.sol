// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// A compliance module that no indexer knows: amounts must be whole lots.
contract LotSizeModule {
    string public constant name = "LotSizeModule";
    bool public constant isPlugAndPlay = true;
    uint256 public immutable lotSize;
    mapping(address compliance => bool) public isComplianceBound;

    event ComplianceBound(address indexed compliance);
    event ComplianceUnbound(address indexed compliance);

    constructor(uint256 lotSize_) {
        lotSize = lotSize_;
    }

    function bindCompliance(address compliance) external {
        isComplianceBound[compliance] = true;
        emit ComplianceBound(compliance);
    }

    function unbindCompliance(address compliance) external {
        isComplianceBound[compliance] = false;
        emit ComplianceUnbound(compliance);
    }

    function moduleCheck(address, address, uint256 amount, address) external view returns (bool) {
        return amount % lotSize == 0;
    }

    function moduleTransferAction(address, address, uint256) external {}

    function moduleMintAction(address, uint256) external {}

    function moduleBurnAction(address, uint256) external {}
}
