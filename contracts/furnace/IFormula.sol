// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// The formula half of ELIP002. The standard names no events, so these are ours.
interface IFormula {
    struct FormulaEntry {
        string name;
        uint256 itemClass;
        uint256 itemGrade;
        bool canDisenchant;
        bool disable;
        /// Items ever enchanted from this formula.
        uint256 total;
        address[] nfts;
        uint256[] classes;
        uint256[] grades;
        address[] fts;
        uint256[] mins;
        uint256[] maxs;
    }

    event FormulaAdded(
        uint256 indexed index,
        string name,
        uint256 itemClass,
        uint256 itemGrade,
        address[] nfts,
        uint256[] classes,
        uint256[] grades,
        address[] fts,
        uint256[] mins,
        uint256[] maxs,
        bool canDisenchant
    );
    event FormulaRemoved(uint256 indexed index);

    /// A material class or grade of zero accepts any. The bounds on amounts are inclusive.
    function addFormula(
        string memory name,
        uint256 itemClass,
        uint256 itemGrade,
        address[] memory nfts,
        uint256[] memory classes,
        uint256[] memory grades,
        address[] memory fts,
        uint256[] memory mins,
        uint256[] memory maxs,
        bool canDisenchant
    ) external;

    /// Stops new items. Existing ones can still be disenchanted.
    function removeFormula(uint256 index) external;
}
