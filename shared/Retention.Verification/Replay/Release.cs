using System.Reflection;
using System.Runtime.Loader;
using Retention.Processing;
using Retention.Science;

namespace Retention.Verification.Replay;

/// <summary>
/// A release whose own code computes its results again: this one, or another that is loaded beside it.
/// </summary>
public sealed class Release
{
    private const string ScienceFile = "Retention.Science.dll";
    private const string FirstVersion = "1.0.0";

    private readonly AssemblyLoadContext context;
    private readonly Dictionary<ReplayStage, int> algorithms;

    private Release(AssemblyLoadContext context)
    {
        this.context = context;
        var science = context.LoadFromAssemblyName(new(Path.GetFileNameWithoutExtension(ScienceFile)));
        Version = science.GetName().Version!.ToString(3);
        algorithms = ReplayStage.All.ToDictionary(
            stage => stage,
            stage =>
                (int)
                    science
                        .GetType(stage.Algorithm.FullName!, throwOnError: true)!
                        .GetField("Version")!
                        .GetRawConstantValue()!
        );
    }

    /// <summary>Such as <c>1.0.0</c>.</summary>
    public string Version { get; }

    internal static Release Running { get; } = new(AssemblyLoadContext.GetLoadContext(typeof(Release).Assembly)!);

    /// <summary>
    /// Loads a release's code, which then runs with the user's rights. Never give it a path from a record.
    /// </summary>
    /// <param name="folder">An unpacked package, the output of a build, or a checkout that has been built.</param>
    /// <exception cref="InputException">The folder holds no usable release.</exception>
    public static Release Load(string folder)
    {
        try
        {
            var release = new Release(new FolderContext(ProgramFolder(folder)));
            // Opened once now, so that an incomplete folder is refused before the long work.
            release.Open((_, _) => Task.FromResult<byte[]>([]), (_, _) => []).Dispose();
            return release;
        }
        catch (Exception fault) when (IsLoadFault(fault))
        {
            throw new InputException(
                $"the release in it cannot be loaded. {fault.GetBaseException().Message.Trim()}",
                folder
            );
        }
    }

    /// <summary>
    /// Whether a fault lies with a release's files or with this machine, and so says nothing of a result.
    /// </summary>
    internal static bool IsLoadFault(Exception? fault) =>
        fault
            is IOException
                or BadImageFormatException
                or TypeLoadException
                or ReflectionTypeLoadException
                or MissingMemberException
                or OutOfMemoryException
                or PlatformNotSupportedException
                or Microsoft.CSharp.RuntimeBinder.RuntimeBinderException
        || (fault is TypeInitializationException or TargetInvocationException && IsLoadFault(fault.InnerException));

    internal bool Has(ReplayStage stage, int version) => algorithms[stage] == version;

    internal IReleaseComputing Open(
        Func<string, CancellationToken, Task<byte[]>> readContent,
        Func<string, int, byte[]> readMethod
    )
    {
        if (Version == FirstVersion)
            return new FirstReleaseAdapter(context, readContent, readMethod);
        var ours = typeof(ReplayEntryPoint);
        var theirs = context
            .LoadFromAssemblyName(new(ours.Assembly.GetName().Name!))
            .GetType(ours.FullName!, throwOnError: true)!;
        return new EntryPointComputing(Activator.CreateInstance(theirs, readContent, readMethod)!);
    }

    private static string ProgramFolder(string folder)
    {
        if (!Directory.Exists(folder))
            throw new InputException(
                "there is no such folder. Give the folder of an unpacked or built release.",
                folder
            );
        string[] places =
        [
            folder,
            Path.Combine(folder, "artifacts", "bin", "Retention.Cli", "release"),
            .. Directory.GetDirectories(folder, "retention-*") is [var unpacked] ? new[] { unpacked } : [],
            .. Directory.Exists(Path.Combine(folder, "tools"))
                ? Directory.GetDirectories(Path.Combine(folder, "tools"), "any", SearchOption.AllDirectories)
                : [],
        ];
        return Path.GetFullPath(
            Array.Find(places, place => File.Exists(Path.Combine(place, ScienceFile)))
                ?? throw new InputException(
                    $"it holds no release of Retention Platform: {ScienceFile} is not in it.",
                    folder
                )
        );
    }

    /// <summary>
    /// Takes everything but .NET itself from the release's folder, down to its own numerical libraries.
    /// </summary>
    private sealed class FolderContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName)
        {
            var name = assemblyName.Name!;
            var path = Path.Combine(folder, $"{name}.dll");
            // Never this release's in its place, which would compute an old result with new code.
            return IsPartOfDotNet(name) ? null : LoadFromAssemblyPath(path);
        }

        // A self-contained package brings its own copy of .NET, whose types could not cross to ours.
        private static bool IsPartOfDotNet(string name)
        {
            if (name.Split('.')[0] is not ("System" or "Microsoft" or "netstandard" or "mscorlib"))
                return false;
            try
            {
                Default.LoadFromAssemblyName(new(name));
                return true;
            }
            catch (FileNotFoundException)
            {
                return false;
            }
        }
    }
}
