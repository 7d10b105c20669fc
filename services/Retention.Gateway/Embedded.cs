namespace Retention.Gateway;

/// <summary>The files that are built into the Gateway.</summary>
internal static class Embedded
{
    public static IEnumerable<string> Names => typeof(Embedded).Assembly.GetManifestResourceNames();

    public static byte[] Read(string name)
    {
        using var resource = typeof(Embedded).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        return content;
    }
}
