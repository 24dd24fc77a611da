using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Language;

public sealed class Formula
{
    public string Text { get; } = "";

    public IReadOnlyList<string> Names { get; } = [];

    public static Formula Parse(string text) => throw new NotImplementedException();

    public Quantity Bind(Graph graph, int dimension, Func<string, Quantity?> scope, IEnumerable<string>? knownNames = null) => throw new NotImplementedException(Text);
}
