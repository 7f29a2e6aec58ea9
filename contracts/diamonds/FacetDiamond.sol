// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable, Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {DiamondBase} from "./DiamondBase.sol";

/// A facet that only names its selectors, packed four bytes each, as Compose's facets do.
contract ExportingFacet {
    bytes public exportSelectors;

    constructor(bytes memory selectors) {
        exportSelectors = selectors;
    }
}

/// A diamond that is upgraded a whole facet at a time, with Compose's events. Unaudited.
contract FacetDiamond is DiamondBase, Ownable2Step {
    /// Earlier Compose versions logged each function, and later ones each facet.
    bool private immutable _logsFunctions;

    event FacetAdded(address indexed facet);
    event FacetReplaced(address indexed oldFacet, address indexed newFacet);
    event FacetRemoved(address indexed facet);
    event DiamondFunctionAdded(bytes4 indexed selector, address indexed facet);
    event DiamondFunctionReplaced(bytes4 indexed selector, address indexed oldFacet, address indexed newFacet);
    event DiamondFunctionRemoved(bytes4 indexed selector, address indexed oldFacet);
    event DiamondDelegateCall(address indexed delegate, bytes data);
    event DiamondMetadata(bytes32 indexed tag, bytes data);

    constructor(bool logsFunctions) Ownable(msg.sender) {
        _logsFunctions = logsFunctions;
    }

    function addFacet(ExportingFacet facet) external onlyOwner {
        _install(facet, address(0));
        if (!_logsFunctions) emit FacetAdded(address(facet));
    }

    /// Functions that the new facet lacks are removed.
    function replaceFacet(address oldFacet, ExportingFacet newFacet) external onlyOwner {
        _install(newFacet, oldFacet);
        _uninstall(oldFacet);
        if (!_logsFunctions) emit FacetReplaced(oldFacet, address(newFacet));
    }

    function removeFacet(address facet) external onlyOwner {
        _uninstall(facet);
        if (!_logsFunctions) emit FacetRemoved(facet);
    }

    function finishUpgrade(address delegate, bytes calldata data, bytes32 tag, bytes calldata note) external onlyOwner {
        Address.functionDelegateCall(delegate, data);
        emit DiamondDelegateCall(delegate, data);
        emit DiamondMetadata(tag, note);
    }

    function _install(ExportingFacet facet, address replaced) private {
        bytes memory packed = facet.exportSelectors();
        for (uint256 i; i < packed.length; i += 4) {
            bytes4 selector = bytes4(Bytes.slice(packed, i, i + 4));
            address previous = _route(selector, address(facet));
            if (previous != address(0) && previous != replaced) revert UnexpectedFacet(selector, previous);
            if (!_logsFunctions) continue;
            if (previous == address(0)) emit DiamondFunctionAdded(selector, address(facet));
            else emit DiamondFunctionReplaced(selector, previous, address(facet));
        }
    }

    function _uninstall(address facet) private {
        bytes4[] memory selectors = facetFunctionSelectors(facet);
        for (uint256 i; i < selectors.length; ++i) {
            _route(selectors[i], address(0));
            if (_logsFunctions) emit DiamondFunctionRemoved(selectors[i], facet);
        }
    }
}
