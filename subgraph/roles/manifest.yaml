mapping: subgraph/families.ts
sources:
  access-control:
    once: startAccessControl
templates:
  AccessControlTemplate:
    abi: AccessControl
    events:
      - RoleGranted
      - RoleGrantedWithExpiry
      - RoleRevoked
      - TemporalRoleRevoked: handleRoleRevoked
      - RoleAdminChanged
      - RolePaused
      - RoleUnpaused
