using System.ComponentModel;
using System.Diagnostics;

namespace SpecializedDG.Kernels;

/// <summary>For generated code: the kernels of one solver, by the names that <see cref="KernelSet"/> declares.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed unsafe class KernelTable
{
    private readonly Dictionary<string, nint> methods = [];
    private readonly string flux;

    internal KernelTable(string flux) => this.flux = flux;

    /// <summary>Registers a kernel, which takes its pointers and a count and returns lane flags.</summary>
    public void Add(string name, delegate*<void**, int, int> kernel) => methods[name] = (nint)kernel;

    /// <summary>The method for the scheme's flux or for any, or 0.</summary>
    internal nint Find(string name) => methods.TryGetValue($"{name} {flux}", out var method) ? method : methods.GetValueOrDefault(name);
}

/// <summary>A generated method, if the plan has one. Its signature is a struct of pointers, which it reads as an array.</summary>
internal readonly unsafe struct Kernel<TCall>
    where TCall : unmanaged
{
    private readonly nint method;

    public Kernel(KernelTable table, string summary, [CallerMemberName] string name = "") => method = table.Find(name);

    public bool Exists => method != 0;

    /// <summary>Runs the kernel on one item, or on a whole cell.</summary>
    [MethodImpl(Inline)]
    public Outcome Run(in TCall call) => Run(1, call);

    [MethodImpl(Inline)]
    public Outcome Run(int count, in TCall call)
    {
        Debug.Assert(Exists, "The plan has no such kernel.");
        fixed (TCall* pointers = &call)
        {
            return new(((delegate*<void**, int, int>)method)((void**)pointers, count));
        }
    }
}

/// <summary>A kernel for each axis.</summary>
internal readonly struct ByAxis<TCall>(KernelTable table, string summary, [CallerMemberName] string name = "")
    where TCall : unmanaged
{
    private readonly Kernel<TCall>[] kernels =
        [new(table, summary, name + "X"), new(table, summary, name + "Y"), new(table, summary, name + "Z")];

    public Kernel<TCall> this[int axis] => kernels[axis];
}

/// <summary>The lanes that a kernel flagged, one bit each. See <see cref="Flags"/>.</summary>
internal readonly struct Outcome(int bits)
{
    public int Hard => Lanes(Flags.Hard);

    /// <summary>Of an inspection: the lanes that no cell may hold.</summary>
    public int Broken => Hard | Lanes(Flags.Negative);

    public int FieldJump => Lanes(Flags.FieldJump);

    public int Wet => Lanes(Flags.Wet);

    public int Shock => Lanes(Flags.Shock);

    public int Unsound(int side) => Lanes(Flags.Unsound + side);

    public int Misfit(int side) => Lanes(Flags.Misfit + side);

    private int Lanes(int slot) => (bits >> (8 * slot)) & 0xFF;
}
