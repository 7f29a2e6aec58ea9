// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IFormula} from "./IFormula.sol";

/// The list of formulas. Governance is the owner, which may itself be a multisig or a timelock.
abstract contract Formula is IFormula, Ownable {
    /// Of each kind, per formula.
    uint256 public constant MAX_MATERIALS = 16;

    FormulaEntry[] private _formulas;

    error LengthMismatch();
    error NoMaterials();
    error TooManyMaterials();
    error NotAContract(address token);
    error InvalidBounds(uint256 min, uint256 max);
    error UnknownFormula(uint256 index);
    error FormulaDisabled(uint256 index);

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
    ) external {
        // Ten arguments leave no room on the stack for a modifier or a constructor expression.
        _checkOwner();
        FormulaEntry memory formula;
        formula.name = name;
        formula.itemClass = itemClass;
        formula.itemGrade = itemGrade;
        formula.canDisenchant = canDisenchant;
        formula.nfts = nfts;
        formula.classes = classes;
        formula.grades = grades;
        formula.fts = fts;
        formula.mins = mins;
        formula.maxs = maxs;
        _add(formula);
    }

    function removeFormula(uint256 index) external onlyOwner {
        _enabledFormula(index).disable = true;
        emit FormulaRemoved(index);
    }

    /// Indexes run from 0 to one less than this, removed formulas included.
    function formulaCount() external view returns (uint256) {
        return _formulas.length;
    }

    function getFormula(uint256 index) external view returns (FormulaEntry memory) {
        return _formula(index);
    }

    function _formula(uint256 index) internal view returns (FormulaEntry storage) {
        if (index >= _formulas.length) revert UnknownFormula(index);
        return _formulas[index];
    }

    function _enabledFormula(uint256 index) internal view returns (FormulaEntry storage formula) {
        formula = _formula(index);
        if (formula.disable) revert FormulaDisabled(index);
    }

    function _add(FormulaEntry memory f) private {
        _checkMaterials(f);
        _formulas.push(f);
        emit FormulaAdded(
            _formulas.length - 1,
            f.name,
            f.itemClass,
            f.itemGrade,
            f.nfts,
            f.classes,
            f.grades,
            f.fts,
            f.mins,
            f.maxs,
            f.canDisenchant
        );
    }

    function _checkMaterials(FormulaEntry memory f) private view {
        if (f.nfts.length != f.classes.length || f.nfts.length != f.grades.length) revert LengthMismatch();
        if (f.fts.length != f.mins.length || f.fts.length != f.maxs.length) revert LengthMismatch();
        if (f.nfts.length + f.fts.length == 0) revert NoMaterials();
        if (f.nfts.length > MAX_MATERIALS || f.fts.length > MAX_MATERIALS) revert TooManyMaterials();
        for (uint256 i; i < f.nfts.length; ++i) {
            if (f.nfts[i].code.length == 0) revert NotAContract(f.nfts[i]);
        }
        for (uint256 i; i < f.fts.length; ++i) {
            if (f.fts[i].code.length == 0) revert NotAContract(f.fts[i]);
            if (f.mins[i] > f.maxs[i]) revert InvalidBounds(f.mins[i], f.maxs[i]);
        }
    }
}
