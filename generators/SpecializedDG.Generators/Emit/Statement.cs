namespace SpecializedDG.Generators.Emit;

/// <summary>A step of a routine. Its expressions are already lowered.</summary>
internal abstract record Statement(IReadOnlyList<Expr> Roots);

internal sealed record Store(Output Target, int Offset, int Stride, IReadOnlyList<Expr> Roots) : Statement(Roots);

/// <summary>Computes values now. Equal runs of the roots are independent chains, and are interleaved to hide latency.</summary>
internal sealed record Compute(IReadOnlyList<Expr> Roots, int Chains) : Statement(Roots);

internal sealed record Prefetch(Input Source, int Offset, int Vectors) : Statement([]);

/// <summary>Adds the lanes of a mask to one byte of the routine's result.</summary>
internal sealed record Flag(int Slot, Expr Mask) : Statement([Mask]);

/// <summary>Replaces <paramref name="Current"/> by <paramref name="Next"/> until no lane is unfinished.</summary>
internal sealed record Iteration(Expr[] Start, Expr[] Current, Expr[] Next, Expr Unfinished, Expr[] Results, int Chains, int Limit)
    : Statement([.. Start, .. Next, Unfinished]);

/// <summary>Runs the body only if some lane needs it.</summary>
internal sealed record Branch(Expr Mask, Expr[] Otherwise, List<Statement> Body, Expr[] Taken, Expr[] Results)
    : Statement([Mask, .. Otherwise, .. Body.SelectMany(statement => statement.Roots), .. Taken]);

/// <summary>Calls a pointwise kernel for one point, with arguments at the given places of a scratch buffer.</summary>
internal sealed record Call(string Method, Output Scratch, int Length, int[] Offsets) : Statement([]);
