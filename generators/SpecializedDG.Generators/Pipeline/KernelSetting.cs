using System.Globalization;
using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Pipeline;

/// <summary>Reads the project file's list of kernels, such as <c>dimensions=1 degrees=0..3; dimensions=2 parameters.g=1</c>.</summary>
public static class KernelSetting
{
    private const string ParameterPrefix = "parameters.";
    private static readonly string[] Keys = ["dimensions", "degrees", "spaces", "equilibria", "fluxes", "coordinates", "components"];

    /// <summary>Selections end at a semicolon, which the build hands over as a bar. <c>none</c> selects nothing.</summary>
    /// <exception cref="SelectionException">The text is malformed.</exception>
    public static IReadOnlyList<KernelSelection> Parse(string text) =>
        [.. text.Split(';', '|').Select(Terms).Where(terms => terms is not ([] or ["none"])).Select(Selection)];

    /// <summary>The value of a finite number or fraction; otherwise null.</summary>
    public static double? Number(string text)
    {
        var parts = text.Split('/')
            .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : double.NaN).ToArray();
        var value = parts switch
        {
            [var whole] => whole,
            [var numerator, var denominator] => numerator / denominator,
            _ => double.NaN,
        };
        return double.IsNaN(value) || double.IsInfinity(value) ? null : value;
    }

    private static string[] Terms(string selection)
    {
        foreach (var joint in "=,")
        {
            selection = string.Join(joint.ToString(), selection.Split(joint).Select(part => part.Trim()));
        }

        return selection.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    private static KernelSelection Selection(string[] terms)
    {
        var parameters = new Dictionary<string, double>();
        var selection = new KernelSelection { Parameters = parameters };
        var seen = new HashSet<string>();
        foreach (var term in terms)
        {
            if (term.Split('=') is not [{ Length: > 0 } key, { Length: > 0 } value])
            {
                throw new SelectionException($"'{term}' is not of the form key=value, as in degrees=1..3.");
            }

            if (!seen.Add(key))
            {
                throw new SelectionException($"'{key}' is given twice. Separate selections with a semicolon.");
            }

            if (key.StartsWith(ParameterPrefix, StringComparison.Ordinal))
            {
                parameters[key.Substring(ParameterPrefix.Length)] = Number(value)
                    ?? throw new SelectionException($"'{key}' takes one number or fraction, such as 1.4 or 5/3, not '{value}'.");
                continue;
            }

            var values = value.Split(',');
            int[] Range(int least, int greatest) => [.. values.SelectMany(range => Integers(key, range, least, greatest))];
            selection = key switch
            {
                "dimensions" => selection with { Dimensions = Range(1, 3) },
                "degrees" => selection with { Degrees = Range(0, KernelSelection.MaxDegree) },
                "spaces" => selection with { Modal = [.. values.Select(IsModal)] },
                "equilibria" => selection with { Equilibria = Names(values) },
                "fluxes" => selection with { Fluxes = Names(values) },
                "coordinates" => selection with { Geometry = InCoordinates(selection.Geometry, value) },
                "components" when Range(1, 3) is [var count] =>
                    selection with { Geometry = selection.Geometry with { Components = count } },
                "components" => throw new SelectionException($"'{key}' takes one number, not '{value}'."),
                _ => throw new SelectionException(
                    $"'{key}' is not a key.{Spelling.Suggest(key, Keys)} "
                    + $"The keys are {string.Join(", ", Keys)} and {ParameterPrefix}NAME."),
            };
        }

        return selection;
    }

    private static Geometry InCoordinates(Geometry geometry, string name) =>
        name == "stretched" ? geometry with { IsStretched = true }
        : Geometry.Names.Contains(name) ? geometry with { Coordinates = name }
        : throw new SelectionException($"'{name}' are no coordinates. Choose one of {string.Join(", ", Geometry.Names)} and stretched.");

    private static string?[] Names(string[] values) => [.. values.Select(name => name == "default" ? null : name)];

    private static bool IsModal(string space) => space is "modal" or "collocated"
        ? space == "modal"
        : throw new SelectionException($"'{space}' is not a space. Choose collocated or modal.");

    private static IEnumerable<int> Integers(string key, string range, int least, int greatest)
    {
        var ends = range.Split([".."], StringSplitOptions.None)
            .Select(end => int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1).ToArray();
        var (first, last) = (ends[0], ends[ends.Length - 1]);
        return ends.Length <= 2 && least <= first && first <= last && last <= greatest
            ? Enumerable.Range(first, last - first + 1)
            : throw new SelectionException($"'{key}' takes whole numbers or ranges within {least}..{greatest}, not '{range}'.");
    }
}
