namespace SpecializedDG;

/// <summary>Water that enters at a point, with no momentum. It spreads over the cell there, or over those that meet there.</summary>
/// <param name="Position">One coordinate for each axis.</param>
/// <param name="Discharge">The volume per unit of time, 0 or more, at a time.</param>
public sealed record Inflow(IReadOnlyList<double> Position, Func<double, double> Discharge);
