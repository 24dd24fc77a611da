namespace SpecializedDG;

/// <summary>What has changed the total of a scalar of the state since time 0.</summary>
/// <param name="Name">The scalar.</param>
/// <param name="Entered">The net amount through the sides.</param>
/// <param name="Added">
/// That from sources and inflows. It is null where a field's slope or a product drives the scalar too, whose work is not metered.
/// </param>
public readonly record struct Budget(string Name, double Entered, double? Added);
