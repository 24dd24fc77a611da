using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

[module: SkipLocalsInit]

namespace SpecializedDG.Kernels;

/// <summary>For generated code: the kernels of one solver, by name.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed unsafe class KernelTable
{
    private readonly Dictionary<string, Kernel> kernels = [];

    internal Kernel this[string name] => kernels[name];

    /// <summary>Registers a kernel, which takes its pointers and a count and returns lane flags.</summary>
    public void Add(string name, delegate*<void**, int, int> kernel) => kernels[name] = new Kernel(kernel);

    /// <summary>The kernel, or one that does not exist.</summary>
    internal Kernel Optional(string name) => kernels.GetValueOrDefault(name);

    /// <summary>One optional kernel for each axis.</summary>
    internal AxisKernels ByAxis(string name, string suffix = "")
    {
        var all = default(AxisKernels);
        for (var axis = 0; axis < 3; axis++)
        {
            all[axis] = Optional($"{name}{"XYZ"[axis]}{suffix}");
        }

        return all;
    }
}

[InlineArray(3)]
internal struct AxisKernels
{
    private Kernel first;
}

/// <summary>A generated method. Its arguments point to runs of vectors, each with one lane for a cell of a pack.</summary>
internal readonly unsafe struct Kernel(delegate*<void**, int, int> method)
{
    public bool Exists => method != null;

    /// <summary>Runs a kernel whose length is baked in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome Run(params ReadOnlySpan<Address> arguments) => Run(1, arguments);

    /// <summary>Runs a kernel on a block of <see cref="CellArguments"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome Run(double** arguments) => new(method((void**)arguments, 1));

    /// <summary>Runs a pointwise kernel. The arguments are on the stack, so they need no pinning.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome Run(int count, params ReadOnlySpan<Address> arguments) =>
        new(method((void**)Unsafe.AsPointer(ref MemoryMarshal.GetReference(arguments)), count));
}

/// <summary>A pointer that can stand in a span.</summary>
internal readonly unsafe struct Address(double* pointer)
{
    public double* Pointer { get; } = pointer;

    public static implicit operator Address(double* pointer) => new(pointer);
}

/// <summary>The lanes that a kernel flagged, one bit each. See <see cref="Flags"/>.</summary>
internal readonly struct Outcome(int bits)
{
    public int Hard => Lanes(Flags.Hard);

    public int FieldJump => Lanes(Flags.FieldJump);

    public int Wet => Lanes(Flags.Wet);

    public int Shock => Lanes(Flags.Shock);

    public int Unsound(int side) => Lanes(Flags.Unsound + side);

    public int Misfit(int side) => Lanes(Flags.Misfit + side);

    private int Lanes(int slot) => (bits >> (8 * slot)) & 0xFF;
}
