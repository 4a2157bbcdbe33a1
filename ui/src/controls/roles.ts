import type { Role } from "../protocol";

/** The badge of each role that has one. */
export const ROLE_NAMES: Record<Role, string | null> = {
  definition: null,
  exported: "in toolkit",
  exercise: "exercise",
  solution: "solution",
  failure: "meant to fail",
};
