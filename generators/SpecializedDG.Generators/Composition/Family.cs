using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Kernels;
using SpecializedDG.Language.Laws;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Composition;

/// <summary>What is derived once from a law and one of its blocks, for all plans that use them.</summary>
internal sealed class Family
{
    public Family(Physics physics, string equilibrium)
    {
        var state = physics.Symbols.State;
        Physics = physics;
        Block = physics.Law.Equilibria.FirstOrDefault(block => block.Name == equilibrium);
        Identity = Inversion.For(physics, new Chart(state, [.. state.Select(symbol => physics.Graph.Symbol(symbol.Name))], null));
        Cell = Block is null ? Identity : Inversion.For(physics, Block.Cell);
        Axes = Block is null ? [] : [.. physics.Axes.Select(axis => new Balance(physics, Block, axis))];
    }

    public Physics Physics { get; }

    public Equilibrium? Block { get; }

    public Inversion Identity { get; }

    public Inversion Cell { get; }

    public Balance[] Axes { get; }

    /// <summary>The block along an axis, if it has steady states there.</summary>
    public Balance? Steady(int axis) => Block is null || Axes[axis].Steadiness == Steadiness.None ? null : Axes[axis];
}
