export { type MemberColumnNames, type MemberRole, memberRoles } from "./columns";
export type { ListedMember } from "./member";
export { type MemberOptions, type ParsedMembers, parseMembers } from "./parse-members";
export { type ParsedYieldCurve, parseYieldCurve } from "./yield-curve";
