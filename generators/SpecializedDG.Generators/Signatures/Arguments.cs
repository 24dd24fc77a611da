namespace SpecializedDG.Kernels;

/// <summary>An argument that a kernel reads: a pointer to vectors.</summary>
/// <param name="Name">Its variable in the generated code.</param>
/// <param name="Place">Its place among the arguments, or -1 for memory of the kernel's own.</param>
/// <param name="Stride">How many vectors it advances for each item.</param>
internal record Input(string Name, int Place, int Stride)
{
    /// <summary>A C# formula in <c>item</c> that moves it instead.</summary>
    public string Offset { get; init; } = "";
}

/// <summary>An argument that a kernel may also write.</summary>
internal record Output(string Name, int Place, int Stride) : Input(Name, Place, Stride);

internal sealed record In<TRole>(string Name, int Place, int Stride) : Input(Name, Place, Stride);

internal sealed record Out<TRole>(string Name, int Place, int Stride) : Output(Name, Place, Stride)
{
    public static implicit operator In<TRole>(Out<TRole> output) => new(output.Name, output.Place, output.Stride);
}
