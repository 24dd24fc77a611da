using Triple = (double X, double Y, double Z);

namespace SpecializedDG.Cases.Output;

/// <summary>What the axes of a mesh stand for, and where they point in the space of <see cref="Mesh.Place"/>.</summary>
internal static class LocalAxes
{
    public static string Label(Mesh mesh, int axis) => (mesh.Coordinates switch
    {
        Coordinates.Cylindrical => ["radius", "height", "angle"],
        Coordinates.Polar => ["radius", "angle", "height"],
        Coordinates.Spherical => ["radius", "colatitude", "longitude"],
        Coordinates.Geographic => ["longitude", "latitude"],
        _ => (string[])["x", "y", "z"],
    })[axis];

    /// <summary>The radians in one unit of an axis; 0 for a length.</summary>
    public static double Radians(Mesh mesh, int axis) => (mesh.Coordinates, axis) switch
    {
        (Coordinates.Geographic, _) => Math.PI / 180,
        (Coordinates.Cylindrical, 2) or (Coordinates.Polar, 1) or (Coordinates.Spherical, > 0) => 1,
        _ => 0,
    };

    /// <summary>The Cartesian components of a vector that is given along the unit vectors at a point.</summary>
    public static Triple ToCartesian(Mesh mesh, Triple point, Triple vector)
    {
        switch (mesh.Coordinates)
        {
            case Coordinates.Cylindrical:
                (vector.X, vector.Z) = Turned(vector.X, vector.Z, point.Z);
                break;
            case Coordinates.Polar:
                (vector.X, vector.Y) = Turned(vector.X, vector.Y, point.Y);
                break;
            case Coordinates.Spherical when mesh.Dimension > 1:
                (vector.Y, vector.X) = Turned(vector.X, vector.Y, point.Y);
                (vector.X, vector.Z) = Turned(vector.X, -vector.Z, -point.Z);
                break;
            case Coordinates.Geographic:
                (var outward, vector.Z) = Turned(vector.Z, vector.Y, double.DegreesToRadians(point.Y));
                (vector.X, vector.Y) = Turned(outward, vector.X, double.DegreesToRadians(point.X));
                break;
            default:
                break;
        }

        return vector;
    }

    private static (double, double) Turned(double along, double across, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return ((along * cos) - (across * sin), (along * sin) + (across * cos));
    }
}
