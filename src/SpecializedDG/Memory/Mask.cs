namespace SpecializedDG.Memory;

/// <summary>Turns a set of lanes, one bit each, into a vector with all bits set in those lanes and none in the others.</summary>
internal static class Mask
{
    private const int Widest = 8;
    private static readonly Arena Home = new(Widest);
    private static readonly Address Table = Fill(Home.Vectors(1 << Widest));

    [MethodImpl(Inline)]
    public static Vectors Of(int lanes) => new(Table + (lanes * Widest), Widest);

    [MethodImpl(Inline)]
    public static V Strip(int lanes, int firstLane) => Of(lanes).Strip(firstLane)[0];

    private static Address Fill(Vectors table)
    {
        for (var i = 0; i < Widest << Widest; i++)
        {
            table[i] = BitConverter.Int64BitsToDouble(-(((i / Widest) >> (i % Widest)) & 1));
        }

        return table.Address;
    }
}
