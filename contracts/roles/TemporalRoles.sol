// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// Roles that expire and pause, with the functions and events of Compose's access-control facets. Unaudited.
contract TemporalRoles {
    /// Earlier Compose versions kept an expiry through a plain revocation, so that it limited the next grant.
    bool private immutable _keepsExpiry;

    mapping(bytes32 role => mapping(address account => bool)) public hasRole;
    mapping(bytes32 role => mapping(address account => uint256)) public getRoleExpiry;
    mapping(bytes32 role => bytes32) public getRoleAdmin;
    mapping(bytes32 role => bool) public isRolePaused;

    event RoleGranted(bytes32 indexed role, address indexed account, address indexed sender);
    event RoleGrantedWithExpiry(
        bytes32 indexed role, address indexed account, uint256 expiresAt, address indexed sender
    );
    event RoleRevoked(bytes32 indexed role, address indexed account, address indexed sender);
    event TemporalRoleRevoked(bytes32 indexed role, address indexed account, address indexed sender);
    event RoleAdminChanged(bytes32 indexed role, bytes32 indexed previousAdminRole, bytes32 indexed newAdminRole);
    event RolePaused(bytes32 indexed role, address indexed account);
    event RoleUnpaused(bytes32 indexed role, address indexed account);

    error AccessControlUnauthorizedAccount(address account, bytes32 role);
    error AccessControlRoleExpired(bytes32 role, address account);
    error AccessControlRolePaused(bytes32 role);
    error ExpiryNotInFuture();

    modifier onlyAdminOf(bytes32 role) {
        requireRole(getRoleAdmin[role], msg.sender);
        _;
    }

    constructor(bool keepsExpiry) {
        _keepsExpiry = keepsExpiry;
        _grant(0, msg.sender);
    }

    function grantRole(bytes32 role, address account) external onlyAdminOf(role) {
        _grant(role, account);
    }

    function grantRoleWithExpiry(bytes32 role, address account, uint256 expiresAt) external onlyAdminOf(role) {
        if (expiresAt <= block.timestamp) revert ExpiryNotInFuture();
        hasRole[role][account] = true;
        getRoleExpiry[role][account] = expiresAt;
        emit RoleGrantedWithExpiry(role, account, expiresAt, msg.sender);
    }

    function revokeRoleBatch(bytes32 role, address[] calldata accounts) external onlyAdminOf(role) {
        for (uint256 i; i < accounts.length; ++i) {
            if (!hasRole[role][accounts[i]]) continue;
            delete hasRole[role][accounts[i]];
            if (!_keepsExpiry) delete getRoleExpiry[role][accounts[i]];
            emit RoleRevoked(role, accounts[i], msg.sender);
        }
    }

    function revokeTemporalRole(bytes32 role, address account) external onlyAdminOf(role) {
        if (!hasRole[role][account]) return;
        delete hasRole[role][account];
        delete getRoleExpiry[role][account];
        emit TemporalRoleRevoked(role, account, msg.sender);
    }

    function setRoleAdmin(bytes32 role, bytes32 adminRole) external onlyAdminOf(role) {
        emit RoleAdminChanged(role, getRoleAdmin[role], adminRole);
        getRoleAdmin[role] = adminRole;
    }

    function pauseRole(bytes32 role) external onlyAdminOf(role) {
        isRolePaused[role] = true;
        emit RolePaused(role, msg.sender);
    }

    function unpauseRole(bytes32 role) external onlyAdminOf(role) {
        isRolePaused[role] = false;
        emit RoleUnpaused(role, msg.sender);
    }

    function requireRole(bytes32 role, address account) public view {
        if (!hasRole[role][account]) revert AccessControlUnauthorizedAccount(account, role);
        uint256 expiry = getRoleExpiry[role][account];
        if (expiry != 0 && block.timestamp >= expiry) revert AccessControlRoleExpired(role, account);
        if (isRolePaused[role]) revert AccessControlRolePaused(role);
    }

    function _grant(bytes32 role, address account) private {
        if (hasRole[role][account]) return;
        hasRole[role][account] = true;
        emit RoleGranted(role, account, msg.sender);
    }
}
