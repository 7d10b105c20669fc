namespace Retention.Cli.Terminal;

internal static class Variable
{
    /// <summary>An environment variable's value. One that is blank counts as not set.</summary>
    public static string? Read(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}
