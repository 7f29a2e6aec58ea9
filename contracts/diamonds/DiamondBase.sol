// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Proxy} from "@openzeppelin/contracts/proxy/Proxy.sol";
import {EnumerableSet} from "@openzeppelin/contracts/utils/structs/EnumerableSet.sol";

/// Routes selectors to facets, and answers ERC-2535's loupe. Its facets must keep to namespaced storage.
abstract contract DiamondBase is Proxy {
    using EnumerableSet for EnumerableSet.AddressSet;
    using EnumerableSet for EnumerableSet.Bytes32Set;

    struct Facet {
        address facetAddress;
        bytes4[] functionSelectors;
    }

    mapping(bytes4 selector => address) public facetAddress;

    EnumerableSet.AddressSet private _facets;
    mapping(address facet => EnumerableSet.Bytes32Set) private _selectors;

    error FunctionNotFound(bytes4 selector);
    error UnexpectedFacet(bytes4 selector, address facet);

    receive() external payable {}

    function facets() external view returns (Facet[] memory all) {
        all = new Facet[](_facets.length());
        for (uint256 i; i < all.length; ++i) {
            all[i] = Facet(_facets.at(i), facetFunctionSelectors(_facets.at(i)));
        }
    }

    function facetFunctionSelectors(address facet) public view returns (bytes4[] memory selectors) {
        selectors = new bytes4[](_selectors[facet].length());
        for (uint256 i; i < selectors.length; ++i) {
            selectors[i] = bytes4(_selectors[facet].at(i));
        }
    }

    /// The zero address removes the route.
    function _route(bytes4 selector, address facet) internal returns (address previous) {
        previous = facetAddress[selector];
        facetAddress[selector] = facet;
        _selectors[previous].remove(selector);
        if (_selectors[previous].length() == 0) _facets.remove(previous);
        if (facet == address(0)) return previous;
        _selectors[facet].add(selector);
        _facets.add(facet);
    }

    function _implementation() internal view override returns (address facet) {
        facet = facetAddress[msg.sig];
        if (facet == address(0)) revert FunctionNotFound(msg.sig);
    }
}
