using static SpecializedDG.Generators.Emit.CodeWriter;

namespace SpecializedDG.Generators;

/// <summary>All that kernels hold of their parameters' values. Compiled kernels can be given others that lead to the same code.</summary>
/// <param name="Constants">What the kernels read as <c>k[...]</c>.</param>
/// <param name="Parameters">The values of each law's parameters.</param>
/// <param name="Chosen">For each plan, <see cref="KernelPlan.Chosen"/>.</param>
public sealed record KernelNumbers(
    IReadOnlyList<double> Constants, IReadOnlyList<IReadOnlyList<double>> Parameters, IReadOnlyList<IReadOnlyList<string>> Chosen)
{
    /// <summary>What the name of their class adds to that of the kernels. It has a static field for each member of this record.</summary>
    public const string Suffix = "Numbers";

    internal void Write(CodeWriter code, string className)
    {
        code.Open($"internal static class {className}{Suffix}");
        code.Line($"public static double[] {nameof(Constants)} = {List(Constants, Literal)};");
        code.Line($"public static double[][] {nameof(Parameters)} = {List(Parameters, values => List(values, Literal))};");
        code.Line($"public static string[][] {nameof(Chosen)} = {List(Chosen, names => List(names, Literal))};");
        code.Close();
    }
}
