namespace SpecializedDG.Kernels;

/// <summary>Turns runs of vectors into the arguments of kernels.</summary>
internal static class Arguments
{
    /// <summary>Says what a run is for, which the compiler checks against the kernel's signature.</summary>
    [MethodImpl(Inline)]
    public static Out<TRole> As<TRole>(this Vectors run) => new(run);

    /// <summary>The mask of the lanes that count.</summary>
    [MethodImpl(Inline)]
    public static In<Active> Only(int lanes) => new(Mask.Of(lanes));
}

/// <summary>A pointer that a kernel reads through.</summary>
internal readonly unsafe struct Input(double* pointer)
{
    public double* Pointer { get; } = pointer;

    [MethodImpl(Inline)]
    public static implicit operator Input(Vectors run) => new(run.Address.Pointer);

    [MethodImpl(Inline)]
    public static implicit operator Input(Output output) => new(output.Pointer);
}

/// <summary>A pointer that a kernel may also write through.</summary>
internal readonly unsafe struct Output(double* pointer)
{
    public double* Pointer { get; } = pointer;

    [MethodImpl(Inline)]
    public static implicit operator Output(Vectors run) => new(run.Address.Pointer);
}

internal readonly record struct In<TRole>(Input Pointer);

internal readonly record struct Out<TRole>(Output Pointer)
{
    [MethodImpl(Inline)]
    public static implicit operator In<TRole>(Out<TRole> argument) => new(argument.Pointer);
}
