using SpecializedDG.Generators.Kernels;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Generators.Emit.CodeWriter;

namespace SpecializedDG.Generators.Composition;

/// <summary>Writes what the solver must know of a law: names, sizes and a few properties, but no formula.</summary>
internal static class LawDescription
{
    public static bool HasSources(Physics physics) => Sources(physics).Any(source => !source.IsZero);

    public static string List<T>(IEnumerable<T> items, Func<T, string> write) => $"[{string.Join(", ", items.Select(write))}]";

    private static string Parameters(IEnumerable<KeyValuePair<string, double>> parameters) =>
        List(parameters, parameter => $"new({Literal(parameter.Key)}, {Literal(parameter.Value)})");

    public static IEnumerable<string> Properties(Physics physics)
    {
        var (law, zero) = (physics.Law, physics.Graph.Zero);
        var sources = Sources(physics);
        var fields = Enumerable.Range(0, physics.FieldCount).ToArray();
        var dry = new Point([.. physics.Symbols.State.Select((symbol, i) => i == law.Drying?.Depth ? symbol : zero)], physics.Symbols.Fields);
        bool Switches(int f) => sources.Substitute([law.Fields[f], .. law.FieldGradients[f]], Enumerable.Repeat(zero, law.Dimension + 1)).All(source => source.IsZero);
        yield return $"Dimension = {law.Dimension}";
        yield return $"Parameters = {Parameters(law.Parameters)}";
        yield return $"State = {List(law.StateVariables, Variable)}";
        yield return $"Variables = {List(law.Variables, Variable)}";
        yield return $"Fields = {List(law.Fields, field => Literal(field.Name))}";
        yield return $"ShapingFields = {List(fields.Where(physics.IsShaping), f => $"{f}")}";
        yield return $"Positive = {List(law.Positive, quantity => Literal(quantity.Name))}";
        yield return $"Waves = {law.Waves[0].Count}";
        yield return $"Equilibria = {List(law.Equilibria, block => $"new({Literal(block.Name)}, {Literal(block.PreferredFlux ?? "rusanov")}, {Literal(block.NeedsFlatFields)}, {List(block.Variables, Variable)})")}";
        yield return $"CarriedValues = {CollocatedKernels.Carried(physics).Length}";
        yield return $"HasSources = {Literal(HasSources(physics))}";
        yield return $"SourcesNeedField = {fields.Where(Switches).DefaultIfEmpty(-1).First()}";
        yield return $"SourcesReadPosition = {Literal(sources.Any(source => source.DependsOn(law.Position)))}";
        yield return $"Depth = {law.Drying?.Depth ?? -1}";
        yield return $"DryStaysDry = {Literal(physics.At(sources, dry).All(source => source.IsZero))}";
    }

    private static Expr[] Sources(Physics physics) => [.. physics.PlainSource, .. physics.Law.StiffSource];

    private static string Variable(Quantity quantity) => $"new({Literal(quantity.Name)}, {Literal(quantity.IsVector)})";
}
