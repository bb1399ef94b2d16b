export function mayReadVariable(variable: string): boolean {
  return Deno.permissions.querySync({ name: "env", variable }).state === "granted";
}

/** Undefined if it is unset or empty, or if we may not look: no job should prompt for a setting that it can do without. */
export function environmentVariable(variable: string): string | undefined {
  return (mayReadVariable(variable) && Deno.env.get(variable)) || undefined;
}

/** The folders in a variable that is written like PATH. */
export function folderList(variable: string): string[] {
  return (environmentVariable(variable) ?? "").split(Deno.build.os === "windows" ? ";" : ":").filter(Boolean);
}
