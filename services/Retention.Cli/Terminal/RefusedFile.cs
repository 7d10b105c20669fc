namespace Retention.Cli.Terminal;

/// <summary>A file that gave no run.</summary>
/// <param name="File">The file, as the user named it.</param>
/// <param name="Error">The whole message, which names the file, the place and the cause.</param>
internal sealed record RefusedFile(string File, string Error);
