namespace SpecializedDG;

/// <summary>What a mesh's x, y and z mean. Vectors have their components along the local unit vectors, which are right-handed.</summary>
public enum Coordinates
{
    /// <summary>Three lengths.</summary>
    Cartesian,

    /// <summary>Radius, height, angle.</summary>
    Cylindrical,

    /// <summary>Radius, angle, height.</summary>
    Polar,

    /// <summary>Radius, colatitude, longitude.</summary>
    Spherical,

    /// <summary>Longitude and latitude in degrees, on a sphere of <see cref="Mesh.Radius"/>.</summary>
    Geographic,
}
