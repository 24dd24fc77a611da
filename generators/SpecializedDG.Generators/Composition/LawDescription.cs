using SpecializedDG.Generators.Kernels;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Generators.Emit.CodeWriter;

namespace SpecializedDG.Generators.Composition;

/// <summary>Writes what the solver must know of a law: names, sizes and a few properties, but no formula.</summary>
internal static class LawDescription
{
    public static bool HasSources(Physics physics) => Sources(physics).Any(source => !source.IsZero);

    /// <summary><paramref name="parameters"/> is the C# for an array of their values.</summary>
    public static IEnumerable<string> Properties(Physics physics, string parameters)
    {
        var (law, zero) = (physics.Law, physics.Graph.Zero);
        var (sources, components) = (Sources(physics), Enumerable.Range(0, physics.Components));
        var fields = Enumerable.Range(0, physics.FieldCount).ToArray();
        Expr[] dry = [.. physics.Symbols.State.Select((symbol, i) => i == physics.Depth ? symbol : zero)];
        bool Switches(int f) => sources.Substitute([law.Fields[f], .. law.FieldGradients[f]], Enumerable.Repeat(zero, law.Dimension + 1))
            .All(source => source.IsZero);
        yield return $"Dimension = {law.Dimension}";
        var named = law.Parameters.Select((pair, i) => $"new({Literal(pair.Key)}, {parameters}[{i}])");
        yield return $"Parameters = [{string.Join(", ", named)}]";
        yield return $"State = {List(law.StateVariables, Variable)}";
        yield return $"Variables = {List(law.Variables, Variable)}";
        yield return $"Fields = {List(law.Fields, field => Literal(field.Name))}";
        yield return $"ShapingFields = {List(fields.Where(physics.IsShaping), f => $"{f}")}";
        yield return $"Positive = {List(law.Positive, quantity => Literal(quantity.Name))}";
        yield return $"Nonnegative = {List(law.Nonnegative, quantity => Literal(quantity.Name))}";
        yield return $"MayVanish = {List(components, c => Literal(physics.LacksOwnSize(c)))}";
        bool IsPushed(int c) => physics.Axes.Any(axis => physics.IsForced(axis, c) || !law.Bending[axis][c].IsZero);
        yield return $"IsPushed = {List(components, c => Literal(IsPushed(c)))}";
        yield return $"IsFed = {List(components, c => Literal(!physics.PlainSource[c].IsZero || !law.StiffSource[c].IsZero))}";
        yield return $"VectorLength = {law.VectorLength}";
        yield return $"Geometry = {Literal(law.Geometry.Key)}";
        yield return $"HasProducts = {Literal(law.HasProducts)}";
        yield return $"SourceMaps = {law.Maps.Count}";
        yield return $"SourceSeries = {law.Series.Count}";
        yield return $"SourcesReadTime = {Literal(sources.Any(source => source.DependsOn([law.Time, .. law.Series])))}";
        yield return $"Waves = {law.Waves[0].Count}";
        yield return $"CentralFluxes = {List(physics.CentralFluxes, Literal)}";
        yield return $"Equilibria = {List(law.Equilibria, block => Block(block, law))}";
        yield return $"DefaultFlux = {Literal(law.DefaultFlux)}";
        yield return $"CarriedValues = {CollocatedKernels.Carried(physics).Length}";
        yield return $"HasSources = {Literal(HasSources(physics))}";
        yield return $"SourcesNeedField = {fields.Where(Switches).DefaultIfEmpty(-1).First()}";
        yield return $"SourcesReadPosition = {Literal(sources.Any(source => source.DependsOn(law.Position)))}";
        yield return $"Depth = {physics.Depth}";
        yield return $"DryStaysDry = {Literal(physics.At(sources, physics.Symbols with { State = dry }).All(source => source.IsZero))}";
    }

    private static Expr[] Sources(Physics physics) => [.. physics.PlainSource, .. physics.Law.StiffSource];

    private static string Block(Equilibrium block, Law law) =>
        $"new({Literal(block.Name)}, {Literal(block.PreferredFlux ?? law.DefaultFlux)}, "
        + $"{Literal(block.NeedsFlatFields)}, {List(block.Variables, Variable)})";

    private static string Variable(Quantity quantity) => $"new({Literal(quantity.Name)}, {Literal(quantity.IsVector)})";
}
