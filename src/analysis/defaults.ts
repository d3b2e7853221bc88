/** An option that is undefined or null, as an omitted flag or GraphQL argument is, takes its default. */
export type Given<Options> = { [Name in keyof Options]?: Options[Name] | null };

export function withDefaults<Options extends object>(defaults: Options, given: Given<NoInfer<Options>>): Options {
  const options = { ...defaults };
  for (const name in defaults) options[name] = given[name] ?? defaults[name];
  return options;
}
