namespace SpecializedDG.Language.Syntax;

/// <summary>A model file as written. The parser fills it, and nothing changes it afterwards.</summary>
internal sealed class ModelSyntax
{
    public NameNode? Name { get; set; }

    public List<int>? Dimensions { get; set; }

    /// <summary>The components of a vector, if that is not the dimension.</summary>
    public int? Components { get; set; }

    public List<NameNode> Fields { get; } = [];

    public List<(NameNode Name, bool IsVector)> State { get; } = [];

    /// <summary>Parameters and <c>let</c> values.</summary>
    public List<Definition> Definitions { get; } = [];

    public List<Equation> Equations { get; } = [];

    public List<Node>? Waves { get; set; }

    /// <summary>The waves are two bounds on the eigenvalues.</summary>
    public bool WavesAreBounds { get; set; }

    public List<Node> Positive { get; } = [];

    public List<Node> Nonnegative { get; } = [];

    public (NameNode Depth, Node Level)? Dry { get; set; }

    public List<Block> Blocks { get; } = [];

    /// <summary>A declaration could not be read, so further checks would only report its absence.</summary>
    public bool IsIncomplete { get; set; }

    public SourceSpan Span => Name?.Span ?? SourceSpan.Start;

    public IEnumerable<Block> BlocksOf(BlockKind kind) => Blocks.Where(block => block.Kind == kind);
}

internal sealed record Definition(NameNode Name, Node Formula, bool IsParameter)
{
    /// <summary>For <c>solve</c>, whose formula is the left side minus the right side: the two ends of its interval.</summary>
    public IReadOnlyList<Node> Interval { get; init; } = [];
}

/// <param name="Variable">The name inside <c>dt</c>.</param>
/// <param name="Balance">The left side minus the right side.</param>
internal sealed record Equation(NameNode Variable, Node Balance);

internal enum BlockKind
{
    Equilibrium,
    Inverse,
    Roe,
    Flux,
    Jacobian,
    Wall,
}

/// <summary>A header and the lines under it. A block without a name of its own goes by its keyword.</summary>
internal sealed record Block(BlockKind Kind, NameNode Name)
{
    public List<BlockLine> Lines { get; } = [];

    public Block? Inverse { get; set; }

    public bool OnFlatFields { get; set; }

    public NameNode? PreferredFlux { get; set; }
}

internal enum LineKind
{
    Let,

    /// <summary><c>name = formula</c>; a bare name is its own formula.</summary>
    Assign,
    Each,

    /// <summary>The formula is the left side minus the right side.</summary>
    Solve,
    Critical,
}

internal sealed record BlockLine(LineKind Kind, NameNode Name, Node Formula);
