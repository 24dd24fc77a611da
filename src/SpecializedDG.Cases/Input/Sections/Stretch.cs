namespace SpecializedDG.Cases.Input.Sections;

/// <summary>A formula of <c>mesh.stretch</c>: the share of an axis at which the face at the share s of its cells lies.</summary>
internal static class Stretch
{
    /// <summary>An end that is missed by this share of the axis is meant, with constants of seven digits.</summary>
    private const double SameEnd = 1e-6;

    /// <param name="axis">Gives the ends and the number of cells.</param>
    /// <param name="formula">The stretch.</param>
    /// <param name="constants">What it may use besides s.</param>
    /// <param name="used">Gains the definitions that it does use.</param>
    public static Axis Apply(Axis axis, Node formula, Scope constants, HashSet<Node> used)
    {
        var (scope, s) = constants.With("s");
        var shares = Shares(formula, scope.Scalar(formula), s, axis.Cells);
        used.UnionWith(scope.Used);
        string At(int face) => $"{Fault.Show(shares[face])} at s = {Fault.Show((double)face / axis.Cells)}";
        int? First(int count, Func<int, bool> test) => Enumerable.Range(0, count).Where(test).Cast<int?>().FirstOrDefault();

        if (First(shares.Length, face => !double.IsFinite(shares[face])) is { } wild)
        {
            throw formula.Fault($"this is not finite ({At(wild)}). Correct the formula, or guard it with if(test, a, b).");
        }

        if (First(axis.Cells, cell => shares[cell + 1] <= shares[cell]) is { } falling)
        {
            throw formula.Fault($"a stretch must rise with s, but this is {At(falling)} and {At(falling + 1)}. Correct the formula.");
        }

        if (Math.Abs(shares[0]) > SameEnd || Math.Abs(shares[^1] - 1) > SameEnd)
        {
            throw formula.Fault($"a stretch must rise from 0 to 1, but this is {At(0)} and {At(axis.Cells)}. "
                + "Give the share of the axis, not the coordinate, such as \"(10^s - 1) / 9\".");
        }

        var faces = Array.ConvertAll(shares, share => axis.Lower + ((axis.Upper - axis.Lower) * share));
        (faces[0], faces[^1]) = (axis.Lower, axis.Upper);
        return First(axis.Cells, cell => !MeshSection.IsWideEnough(faces[cell + 1] - faces[cell], axis)) is { } narrow
            ? throw formula.Fault($"the cell at {Fault.Show(faces[narrow])} is {Fault.Show(faces[narrow + 1] - faces[narrow])} wide, "
                + "too narrow to be told apart on this axis. Stretch less, or use fewer cells.")
            : Axis.Between(faces);
    }

    private static double[] Shares(Node formula, Expr share, Expr s, int cells)
    {
        if (Traversal.PostOrder([share]).FirstOrDefault(leaf => leaf.Op == Op.Symbol && leaf != s) is { } stranger)
        {
            throw formula.Fault($"a stretch is a formula in s, the share of the cells, but this depends on {stranger.Name}.");
        }

        var (runner, shares) = (new Tape([s], [share]).CreateRunner(), new double[cells + 1]);
        for (var start = 0; start < shares.Length; start += runner.Capacity)
        {
            var count = Math.Min(runner.Capacity, shares.Length - start);
            for (var i = 0; i < count; i++)
            {
                runner.Input(0)[i] = (double)(start + i) / cells;
            }

            runner.Run(count);
            Array.Copy(runner.Output(0), 0, shares, start, count);
        }

        return shares;
    }
}
