using Microsoft.AspNetCore.Mvc;
using Retention.Gateway.Web;

namespace Retention.Gateway.Pages;

/// <summary>Lets a page take files as large as the API does.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TakesFilesAttribute() : RequestSizeLimitAttribute(Uploads.MaxRequestBytes);
