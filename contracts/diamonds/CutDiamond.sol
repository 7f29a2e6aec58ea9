// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {DiamondBase} from "./DiamondBase.sol";

/// An ERC-2535 diamond with the settings and metadata that Gemforce documents. Unaudited.
contract CutDiamond is DiamondBase {
    enum Action {
        Add,
        Replace,
        Remove
    }

    struct FacetCut {
        address facetAddress;
        Action action;
        bytes4[] functionSelectors;
    }

    struct Settings {
        address owner;
        address factory;
        address svgManager;
        string symbol;
        string name;
    }

    mapping(string key => string) public getMetadata;

    Settings private _settings;

    event DiamondCut(FacetCut[] cuts, address init, bytes data);
    event DiamondConfigured(address indexed diamond, Settings settings);
    event MetadataUpdated(address indexed diamond, string key, string value);
    event OwnershipTransferred(address indexed diamond, address indexed previousOwner, address indexed newOwner);

    error NotOwner(address caller);

    modifier onlyOwner() {
        if (msg.sender != _settings.owner) revert NotOwner(msg.sender);
        _;
    }

    /// The first settings are not logged.
    constructor(Settings memory settings) {
        _settings = settings;
    }

    function diamondCut(FacetCut[] memory cuts, address init, bytes memory data) external onlyOwner {
        for (uint256 i; i < cuts.length; ++i) {
            FacetCut memory cut = cuts[i];
            for (uint256 j; j < cut.functionSelectors.length; ++j) {
                bytes4 selector = cut.functionSelectors[j];
                address previous = _route(selector, cut.action == Action.Remove ? address(0) : cut.facetAddress);
                if ((previous == address(0)) != (cut.action == Action.Add)) revert UnexpectedFacet(selector, previous);
            }
        }
        emit DiamondCut(cuts, init, data);
        if (init != address(0)) Address.functionDelegateCall(init, data);
    }

    /// Can change the owner without an ownership log.
    function configureDiamond(Settings memory settings) public onlyOwner {
        _settings = settings;
        emit DiamondConfigured(address(this), settings);
    }

    function updateDiamondSettings(Settings memory settings) external {
        if (settings.owner != _settings.owner) {
            emit OwnershipTransferred(address(this), _settings.owner, settings.owner);
        }
        configureDiamond(settings);
    }

    function setMetadata(string calldata key, string calldata value) external onlyOwner {
        getMetadata[key] = value;
        emit MetadataUpdated(address(this), key, value);
    }

    function getDiamondSettings() external view returns (Settings memory) {
        return _settings;
    }
}
