using System.Diagnostics.CodeAnalysis;

// These are public for generated code alone, so PublicAPI.Shipped.txt and PublicAPI.Unshipped.txt leave them out.
[assembly: SuppressMessage("ApiDesign", "RS0016", Scope = "namespaceanddescendants", Target = "~N:SpecializedDG.Kernels",
    Justification = "The generator ships with the library and changes with it.")]
[assembly: SuppressMessage("ApiDesign", "RS0016", Scope = "member",
    Target = "~M:SpecializedDG.CompiledModel.#ctor(System.String,"
        + "System.Collections.Generic.IReadOnlyList{SpecializedDG.Kernels.CompiledPlan})",
    Justification = "The generator ships with the library and changes with it.")]
