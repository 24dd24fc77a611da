using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Kernels;
using SpecializedDG.Language.Laws;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Composition;

/// <summary>What is derived once from a law and one of its blocks, for all plans that use them.</summary>
internal sealed record Family(Physics Physics, Equilibrium? Block, Inversion Cell, Balance[] Axes)
{
    private readonly Balance[] throughCells = [.. Axes.Select(balance => balance.ThroughCell())];

    /// <summary>Without a block, the state itself stands in for the equilibrium variables.</summary>
    public static Family Of(Physics physics, string equilibrium)
    {
        var (state, block) = (physics.Symbols.State, physics.Law.Equilibria.FirstOrDefault(block => block.Name == equilibrium));
        var cell = Inversion.For(physics, block?.Cell ?? new Chart(state, [.. state.Select(u => physics.Graph.Symbol(u.Name))], null));
        return new(physics, block, cell, block is null ? [] : [.. physics.Axes.Select(axis => new Balance(physics, block, axis))]);
    }

    /// <summary>The block along an axis, if it has steady states across a face there.</summary>
    public Balance? Steady(int axis) => Block is null || Axes[axis].Steadiness == Steadiness.None ? null : Axes[axis];

    /// <summary>The same through a cell.</summary>
    public Balance? ThroughCell(int axis) => Block is null || throughCells[axis].Steadiness == Steadiness.None ? null : throughCells[axis];
}
