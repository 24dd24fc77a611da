namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>Keeps a function from being judged at points where it does not apply.</summary>
internal static class Region
{
    /// <summary>Evaluates a function only where a test is other than 0 at time 0. The other points repeat one of those.</summary>
    /// <returns>False if there is no such point, and nothing was written.</returns>
    public static bool Evaluate(PointFunction test, PointFunction function, Points points, Span<double> values)
    {
        var count = points.Count;
        var (on, inside, passes) = (new double[3 * count], new double[3 * count], new double[count]);
        for (var axis = 0; axis < 3; axis++)
        {
            points.Coordinates(axis).CopyTo(on.AsSpan(axis * count));
            points.Inside(axis).CopyTo(inside.AsSpan(axis * count));
        }

        test(new(on, inside, 0), passes);
        var first = Array.FindIndex(passes, pass => pass != 0);
        if (first < 0)
        {
            return false;
        }

        for (var i = 0; i < 3 * count; i++)
        {
            var source = passes[i % count] != 0 ? i : i - (i % count) + first;
            (on[i], inside[i]) = (on[source], inside[source]);
        }

        function(new(on, inside, points.Time), values);
        return true;
    }

    /// <summary>The solver asks for whole faces, so a segment's function may meet points just beyond the segment's end.</summary>
    public static PointFunction Forgiving(PointFunction test, PointFunction function) => (points, values) =>
    {
        try
        {
            function(points, values);
        }
        catch (InputException)
        {
            if (!Evaluate(test, function, points, values))
            {
                throw;
            }
        }
    };
}
