using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Cases.Input.Recovery;

/// <summary>
/// Solves equations for the state as one would on paper: undo the operations around the unknowns, and put what that
/// gives into the other equations. Where it gets stuck it leaves an unknown to a root search and carries on.
/// </summary>
internal sealed class Elimination
{
    private readonly List<(Expr Left, Expr Right)> equations;
    private readonly List<Expr> open;
    private readonly Dictionary<Expr, Expr> solved = [];
    private readonly List<Expr> searched = [];
    private readonly IReadOnlyCollection<Expr> positive;

    // Whether each node depends on an open unknown. Asking anew at every node would cost the square of a formula's length.
    private readonly Dictionary<Expr, bool> openness = [];

    /// <param name="system">As many equations as there are unknowns.</param>
    /// <param name="unknowns">Symbols.</param>
    /// <param name="positive">Expressions that are known to be positive.</param>
    public Elimination(IEnumerable<(Expr Left, Expr Right)> system, IReadOnlyList<Expr> unknowns, IReadOnlyCollection<Expr> positive)
    {
        (open, this.positive) = ([.. unknowns], positive);
        equations = [.. system.OrderBy(equation => Traversal.PostOrder([equation.Left]).Count(IsOpen))];
        while (open.Count > 0)
        {
            if (!Enumerable.Range(0, equations.Count).Any(Use))
            {
                var unknown = open.FirstOrDefault(positive.Contains) ?? open[0];
                searched.Add(solved[unknown] = unknown);
                Close(unknown);
            }
        }

        Solution = [.. unknowns.Select(unknown => solved[unknown])];
    }

    /// <summary>The unknowns, in the data and in those that are <see cref="Searched"/>.</summary>
    public IReadOnlyList<Expr> Solution { get; }

    /// <summary>The unknowns that have no closed form.</summary>
    public IReadOnlyList<Expr> Searched => searched;

    /// <summary>What must vanish: one expression for each searched unknown.</summary>
    public IReadOnlyList<Expr> Residuals => [.. equations.Select(equation => equation.Left - equation.Right)];

    private bool IsOpen(Expr value)
    {
        foreach (var node in Traversal.PostOrder([value], openness.ContainsKey))
        {
            openness[node] = open.Contains(node) || node.Operands.Any(operand => openness[operand]);
        }

        return openness[value];
    }

    private void Close(Expr unknown)
    {
        open.Remove(unknown);
        openness.Clear();
    }

    /// <summary>Whether an equation solved an unknown or shortened another equation.</summary>
    private bool Use(int index)
    {
        var (left, right) = equations[index];
        (left, right) = IsOpen(right) ? (left - right, left.Graph.Zero) : (left, right);
        if (!IsOpen(left))
        {
            return false;
        }

        while (Undo(left, right) is { } inner)
        {
            (left, right) = inner;
        }

        if (open.Where(unknown => left.DependsOn([unknown])).ToList() is [var only]
            && left.Derivative(only) is { IsZero: false } slope && !IsOpen(slope))
        {
            equations.RemoveAt(index);
            Close(only);
            Replace(only, solved[only] = (right - left.Substitute([only], [left.Graph.Zero])) / slope, -1);
            return true;
        }

        return Replace(left, right, index);
    }

    private bool Replace(Expr old, Expr value, int spared)
    {
        var changed = false;
        for (var i = 0; i < equations.Count; i++)
        {
            Expr[] sides = [equations[i].Left, equations[i].Right];
            if (i != spared && Traversal.PostOrder(sides).Contains(old))
            {
                sides = sides.Substitute([old], [value]);
                (equations[i], changed) = ((sides[0], sides[1]), true);
            }
        }

        return changed;
    }

    /// <summary>Moves the outermost operation of the left side to the right, if it is one to one in its only open operand.</summary>
    private (Expr Left, Expr Right)? Undo(Expr left, Expr right)
    {
        if (left.Operands.Count(IsOpen) != 1)
        {
            return null;
        }

        var first = IsOpen(left.Operands[0]);
        var (inner, other) = first ? (left.Operands[0], left.Operands[^1]) : (left.Operands[^1], left.Operands[0]);
        var value = left.Op switch
        {
            Op.Add => right - other,
            Op.Subtract => first ? right + other : other - right,
            Op.Multiply => right / other,
            Op.Divide => first ? right * other : other / right,
            Op.Negate => -right,
            Op.Sqrt => If(right >= 0, right * right, double.NaN),
            Op.Exp => Log(right),
            Op.Log => Exp(right),
            Op.Power when first && (positive.Contains(inner) || (other.IsConstant && !double.IsInteger(other.Value))) =>
                If(right >= 0, Pow(right, 1 / other), double.NaN),
            _ => null,
        };
        return value is null ? null : (inner, value);
    }
}
