// The part of Microsoft's functions.json format that a host needs.

export interface ParameterMetadata {
  readonly name: string;
  readonly description?: string;
  readonly type?: "any" | "boolean" | "number" | "string";
  readonly dimensionality?: "scalar" | "matrix";
  readonly optional?: boolean;
  readonly repeating?: boolean;
}

export interface FunctionMetadata {
  readonly id: string;
  readonly name: string;
  readonly description?: string;
  readonly parameters: readonly ParameterMetadata[];
  readonly options?: { readonly cancelable?: boolean; readonly requiresAddress?: boolean };
}

export interface Metadata {
  /** Whether an error in a cell is passed to a parameter of type `any`, rather than being the call's result. */
  readonly allowErrorForDataTypeAny?: boolean;
  /** Whether such a parameter is given Excel's data types, of which an error is one. */
  readonly allowCustomDataForDataTypeAny?: boolean;
  readonly functions: readonly FunctionMetadata[];
}

export async function loadMetadata(): Promise<Metadata> {
  const response = await fetch("functions.json");
  if (!response.ok) throw new Error(`functions.json could not be loaded (${response.status}).`);
  return (await response.json()) as Metadata;
}
