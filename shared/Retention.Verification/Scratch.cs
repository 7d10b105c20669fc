namespace Retention.Verification;

public static class Scratch
{
    /// <summary>A temporary file that only this user can read, and that is gone once it is closed.</summary>
    public static FileStream Create() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 16 << 10,
            FileOptions.DeleteOnClose
        );
}
