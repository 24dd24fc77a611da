namespace SpecializedDG.Cases.Data.NetCdf;

/// <summary>An attribute of a variable: a text, or numbers.</summary>
internal sealed record Entry(string? Text, double[] Numbers, NumberKind Kind = NumberKind.Float);

/// <summary>A variable of a NetCDF file of either kind.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">Null unless it holds numbers.</param>
/// <param name="Dimensions">The slowest first.</param>
/// <param name="Attribute">Null for one that it lacks.</param>
/// <param name="Read">Gives the stored numbers of a box, from its first index and its size in each dimension.</param>
internal sealed record Variable(string Name, NumberType? Type, (string Name, long Length)[] Dimensions,
    Func<string, Entry?> Attribute, Func<int[], int[], double[]> Read)
{
    /// <summary>Whether it gives the positions along a dimension.</summary>
    public bool IsCoordinate => Dimensions is [var only] && only.Name == Name;

    public string Text(string attribute) => Attribute(attribute)?.Text?.Trim('\0', ' ') ?? "";

    /// <summary>What the CF conventions say of packed and missing values, in sections 2.5.1 and 8.1.</summary>
    public Func<double, double> Unpacker()
    {
        var type = Type!.Value;

        // The classic formats have no unsigned types.
        var turn = type.Kind == NumberKind.Signed && Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase)
            ? Math.ScaleB(1, 8 * type.Size) : 0;
        double Stored(double value) => value < 0 ? type.Stored(value) + turn : type.Stored(value);
        double[] Numbers(string name) => Attribute(name) switch
        {
            { Text: { } text } => double.TryParse(text.Trim('\0'), CultureInfo.InvariantCulture, out var value) ? [value] : [],
            var entry => entry?.Numbers ?? [],
        };
        var packing = new Packing(Numbers("scale_factor").FirstOrDefault(1), Numbers("add_offset").FirstOrDefault(0),
            [.. Numbers("_FillValue").Concat(Numbers("missing_value")).Select(Stored)]);

        // Some writers give the range of packed integers in unpacked units, against the conventions.
        double[] Limits(string name) =>
            Attribute(name)?.Kind == NumberKind.Float && type.Kind != NumberKind.Float ? [] : [.. Numbers(name).Select(Stored)];
        packing = packing with
        {
            Valid = Limits("valid_range") is [var least, var greatest] ? (least, greatest)
                : (Limits("valid_min").FirstOrDefault(double.MinValue), Limits("valid_max").FirstOrDefault(double.MaxValue)),
        };
        return stored => packing.Unpack(Stored(stored));
    }
}
