namespace SpecializedDG.Cases.Output;

/// <summary>A folder of results. It keeps a list of the files that sdg wrote there, and replaces or removes no others.</summary>
public sealed class ResultFolder
{
    private const string ListName = ".sdg-files";
    private const string PartPrefix = ".sdg-part-";

    private readonly HashSet<string> listed = [];

    private ResultFolder(string path) => Path = path;

    /// <summary>The folder, as the user named it.</summary>
    public string Path { get; }

    /// <summary>Opens a folder, which need not exist yet.</summary>
    public static ResultFolder Open(string path)
    {
        var folder = new ResultFolder(path);
        if (File.Exists(folder.PathOf(ListName)))
        {
            folder.Guard(ListName, () => folder.listed.UnionWith(File.ReadLines(folder.PathOf(ListName)).Where(IsInside)));
        }

        return folder;
    }

    /// <summary>Writes a file whole or not at all. Its name is relative to the folder, with <c>/</c> between the parts.</summary>
    /// <exception cref="InputException">The file is somebody else's, or cannot be written.</exception>
    public void Write(string name, Action<FileStream> write) => Guard(name, () =>
    {
        Adopt(name);
        var part = PathOf(PartPrefix + System.IO.Path.GetRandomFileName());
        try
        {
            using (var stream = new FileStream(part, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                write(stream);
            }

            File.Move(part, PathOf(name), overwrite: true);
        }
        finally
        {
            File.Delete(part);
        }
    });

    /// <summary>Makes the folder, and proves before any work that a file of this name can be written.</summary>
    public void Prepare(string name) => Guard("", () =>
    {
        RequireFree(name);
        Directory.CreateDirectory(Path);
        File.Create(PathOf(PartPrefix + System.IO.Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <summary>Refuses a name that another's file has.</summary>
    internal void RequireFree(string name)
    {
        var path = PathOf(name);
        if (Directory.Exists(path) || (File.Exists(path) && !Owns(name)))
        {
            throw new InputException(
                $"{path}: sdg did not write this, and will not replace it. Move it away, or choose another folder with --out.");
        }
    }

    internal string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>A summary, a mesh and a checkpoint are known by their content too, since they may stand or be copied alone.</summary>
    internal bool Owns(string name) => listed.Contains(name) || name switch
    {
        ResultFiles.Summary => SummaryFile.IsOne(PathOf(name)),
        ResultFiles.Mesh => MeshFile.IsOne(PathOf(name)),
        ResultFiles.Checkpoint => CheckpointFormat.IsOne(PathOf(name)),
        _ => false,
    };

    /// <summary>Opens a file that grows during a run.</summary>
    internal FileStream OpenLog(string name)
    {
        Adopt(name);
        return new(PathOf(name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
    }

    /// <summary>Removes what earlier runs wrote, apart from the files to keep.</summary>
    internal void Clear(Func<string, bool> keep) => Guard("", () =>
    {
        // The checkpoint goes first, so that a kill in between leaves none whose frames are gone.
        string[] first = [ResultFiles.Checkpoint, ResultFiles.Summary, ResultFiles.Mesh];
        foreach (var name in first.Union(listed).Where(name => Owns(name) && !keep(name)).ToList())
        {
            Remove(name);
        }

        Array.ForEach(Directory.GetFiles(Path, PartPrefix + "*"), File.Delete);
        if (listed.Count == 0)
        {
            File.Delete(PathOf(ListName));
        }
        else
        {
            File.WriteAllLines(PathOf(PartPrefix), listed);
            File.Move(PathOf(PartPrefix), PathOf(ListName), overwrite: true);
        }
    });

    /// <summary>Turns the system's complaint about a file into a message for the user.</summary>
    internal void Guard(string name, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            // .NET reports a limit on the size of files as a value out of range, and adds the path to other causes.
            var cause = error switch
            {
                UnauthorizedAccessException => "permission denied",
                ArgumentOutOfRangeException => "file too large",
                _ => error.Message.Split(" : '")[0].TrimEnd('.'),
            };
            throw new InputException(
                $"{PathOf(name)}: cannot be written ({cause}). Make room or gain access, or choose another folder with --out.", error);
        }
    }

    private static bool IsInside(string name) =>
        name.Length > 0 && !System.IO.Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..") && !name.Contains('\0');

    // A name is listed before its file exists, so that a kill leaves no file unlisted.
    private void Adopt(string name)
    {
        RequireFree(name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(PathOf(name))!);
        if ((name != ResultFiles.Summary || listed.Count > 0) && !listed.Contains(name))
        {
            File.AppendAllText(PathOf(ListName), name + "\n");
            listed.Add(name);
        }
    }

    private void Remove(string name)
    {
        listed.Remove(name);
        if (!File.Exists(PathOf(name)))
        {
            return;
        }

        File.Delete(PathOf(name));
        var parent = new DirectoryInfo(System.IO.Path.GetDirectoryName(PathOf(name))!);
        if (name.Contains('/') && parent.LinkTarget is null && !parent.EnumerateFileSystemInfos().Any())
        {
            parent.Delete();
        }
    }
}
