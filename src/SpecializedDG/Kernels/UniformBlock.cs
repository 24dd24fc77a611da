namespace SpecializedDG.Kernels;

/// <summary>The numbers that are the same for all cells in a stage. <see cref="Uniforms"/> says what each is.</summary>
internal sealed class UniformBlock
{
    private readonly Arena arena = new(lanes: 1);

    public UniformBlock(Mesh mesh, int components, int series)
    {
        All = arena.Vectors(Uniforms.Series(components) + series);
        this[Uniforms.Spacing] = mesh.Spacing;
        SetJumpFloor(strongest: 0);
        (All + Uniforms.SpeedLimit).Span(3).Fill(double.PositiveInfinity);
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            this[Uniforms.Aspect + axis] = mesh.Axes[0].Spacing / mesh.Axes[axis].Spacing;
        }
    }

    public Vectors All { get; }

    public double Thin => this[Uniforms.Thin];

    public ref double this[int place] => ref All[place];

    [MethodImpl(Inline)]
    public static implicit operator In<Numbers>(UniformBlock block) => block.All.As<Numbers>();

    public void SetJumpFloor(double strongest)
    {
        var floor = Math.Max(JumpTest.Floor, JumpTest.Wake * Math.Min(strongest, 1));
        Set(Uniforms.JumpFloor, [floor, 1 / floor]);
    }

    public void Set(int first, ReadOnlySpan<double> values) => values.CopyTo((All + first).Span(values.Length));
}
