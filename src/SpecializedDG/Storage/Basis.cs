namespace SpecializedDG.Storage;

/// <summary>The polynomials of a cell, each a product of one factor for each axis. Points are numbered with x fastest.</summary>
internal sealed class Basis
{
    /// <summary>The most that rounding changes a sum over a rule on [-1, 1].</summary>
    private const double RoundOff = 1e-14;

    private readonly int dimension;
    private readonly Index3[] indices;
    private readonly Func<int, double, double> factor;

    private Basis(int dimension, Index3[] indices, GaussRule held, Func<int, double, double> factor, bool nodal)
    {
        (this.dimension, this.indices, this.factor, Held) = (dimension, indices, factor, held);
        FacePoints = (int)Math.Pow(held.Nodes.Count, dimension - 1);
        HeldPoints = FacePoints * held.Nodes.Count;
        FieldSlots = nodal ? HeldPoints + (2 * dimension * FacePoints) : indices.Length;
        Mean = Functional((_, index) => Moment(index, 0));
    }

    /// <summary>The rule on which the scheme holds its values, along each axis.</summary>
    public GaussRule Held { get; }

    public int Coefficients => indices.Length;

    public int HeldPoints { get; }

    public int FacePoints { get; }

    /// <summary>The values stored for a field: its coefficients, and for nodes its values on the faces too.</summary>
    public int FieldSlots { get; }

    public Weights Mean { get; }

    public static Basis For(Scheme scheme, int dimension)
    {
        if (scheme.Space == Space.Modal)
        {
            Index3[] modes = [.. Modes.Of(dimension, scheme.Degree).Select(mode => new Index3(mode.X, mode.Y, 0))];
            var points = new GaussRule((2 * scheme.Degree) + 1);
            return new Basis(dimension, modes, points, (degree, x) => Modes.At(degree, x).Value, nodal: false);
        }

        var rule = new GaussRule(scheme.Degree + 1);
        var nodes = Tensor([.. Enumerable.Repeat(rule.Nodes, dimension)]);
        return new Basis(dimension, nodes, rule, (node, x) => GaussRule.Lagrange(rule.Nodes, node, x).Value, nodal: true);
    }

    /// <summary>The place along each axis of every point of a tensor grid.</summary>
    public static Index3[] Tensor(IReadOnlyList<double>[] axes)
    {
        var block = new Block(default, new Index3(axes[0].Count, axes.Length > 1 ? axes[1].Count : 1, axes.Length > 2 ? axes[2].Count : 1));
        return [.. Enumerable.Range(0, block.CellCount).Select(block.MeshIndex)];
    }

    /// <summary>The mean of one variable, whose coefficients lie <paramref name="stride"/> apart. That of a constant is exact.</summary>
    [MethodImpl(Hot)]
    public double MeanOf(Lane coefficients, int stride)
    {
        var (first, sum) = (coefficients[0], 0.0);
        for (var i = 1; i < indices.Length; i++)
        {
            sum += Mean[0, i] == 0 ? 0 : Mean[0, i] * (coefficients[i * stride] - first);
        }

        return first + sum;
    }

    /// <inheritdoc cref="MeanOf(Lane, int)"/>
    [MethodImpl(Hot)]
    public Vector<double> MeanOf(Strip coefficients, int stride)
    {
        var (first, sum) = (coefficients[0], Vector<double>.Zero);
        for (var i = 1; i < indices.Length; i++)
        {
            sum += Mean[0, i] * (coefficients[i * stride] - first);
        }

        return first + sum;
    }

    /// <summary>The reference coordinates, by axis, of the held points or of those of one side.</summary>
    public IReadOnlyList<double>[] References(int side = -1) =>
        [.. Enumerable.Range(0, dimension).Select(axis => side >= 0 && axis == side / 2 ? [side % 2 == 0 ? -1 : 1] : Held.Nodes)];

    /// <summary>From coefficients to the values on a tensor grid.</summary>
    public Weights Evaluation(IReadOnlyList<double>[] references)
    {
        var points = Tensor(references);
        Weights[] factors = [.. references.Select(axis => new Weights(axis.Count, Held.Nodes.Count, (at, i) => factor(i, axis[at])))];
        return new(points.Length, Coefficients, (point, c) => Product(axis => factors[axis][points[point][axis], indices[c][axis]]));
    }

    /// <summary>From the values at the held points to coefficients. The basis is orthogonal under the held rule.</summary>
    public Weights Projection()
    {
        var (points, values) = (Tensor(References()), Evaluation(References()));
        double[] weights = [.. points.Select(point => Product(axis => Held.Weights[point[axis]]))];
        double[] norms = [.. indices.Select((_, c) => weights.Select((weight, at) => weight * values[at, c] * values[at, c]).Sum())];
        return new Weights(Coefficients, HeldPoints, (c, point) => weights[point] * values[point, c] / norms[c]);
    }

    /// <summary>The mean over the other axes of the value on a side.</summary>
    public Weights OnSide(int side) =>
        Functional((axis, index) => axis == side / 2 ? factor(index, side % 2 == 0 ? -1 : 1) : Moment(index, 0));

    /// <summary>The coefficient of a Legendre polynomial along one axis, the polynomial being 1 on the upper face.</summary>
    public Weights Along(int along, int degree) => Functional((axis, index) => Moment(index, axis == along ? degree : 0));

    /// <summary>The node whose subcell, as wide as its weight, holds a reference coordinate.</summary>
    public double NodeOfSubcell(double reference)
    {
        // Counting from the nearer end keeps mirrored points mirrored.
        var (node, edge) = (0, -1 + (2 * Held.Weights[0]));
        for (; edge < -Math.Abs(reference) - RoundOff; edge += 2 * Held.Weights[node])
        {
            node++;
        }

        return reference > 0 ? -Held.Nodes[node] : Held.Nodes[node];
    }

    /// <summary>The first held point of a grid line, and the step between its points.</summary>
    public (int First, int Step) Line(int axis, int line)
    {
        var count = Held.Nodes.Count;
        var step = axis == 0 ? 1 : axis == 1 ? count : count * count;
        return ((line % step) + (line / step * step * count), step);
    }

    private double Moment(int index, int degree)
    {
        var terms = Held.Nodes.Select((x, i) => Held.Weights[i] * factor(index, x) * GaussRule.Legendre(degree, x).Value);
        var moment = ((2 * degree) + 1) * terms.Sum();

        // Exact zeros and ones keep the mean of a modal cell to the bit.
        return Math.Abs(moment - Math.Round(moment)) < RoundOff ? Math.Round(moment) : moment;
    }

    private Weights Functional(Func<int, int, double> onFactor) =>
        new(1, Coefficients, (_, c) => Product(axis => onFactor(axis, indices[c][axis])));

    private double Product(Func<int, double> onAxis)
    {
        var product = 1.0;
        for (var axis = 0; axis < dimension; axis++)
        {
            product *= onAxis(axis);
        }

        return product;
    }
}
