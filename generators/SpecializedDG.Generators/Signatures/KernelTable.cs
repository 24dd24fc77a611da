using System.Runtime.CompilerServices;

namespace SpecializedDG.Kernels;

/// <summary>The generated methods of one plan, under the names by which the solver asks for them.</summary>
internal sealed class KernelTable : List<(string Name, string Method)>;

/// <summary>A member of the <see cref="KernelSet"/>, whose writer gets a <typeparamref name="TCall"/>.</summary>
internal sealed record Kernel<TCall>(KernelTable Table, string Summary, [CallerMemberName] string Name = "")
{
    public int Axis { get; init; }

    /// <summary>The method that was written for it, which later kernels of the plan may call.</summary>
    public string Method => Table.First(entry => entry.Name == Name).Method;
}

internal sealed class ByAxis<TCall>(KernelTable table, string summary, [CallerMemberName] string name = "")
{
    public Kernel<TCall> this[int axis] => new(table, summary, name + "XYZ"[axis]) { Axis = axis };
}
